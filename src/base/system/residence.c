/* What the system says about this process's memory. */
#include "base/memory.h"
#include "base/system/cgroup.h"
#include "config.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef HAVE_MALLOC_H
#include <malloc.h>
#endif
#ifdef HAVE_MACH_MACH_H
#include <mach/mach.h>
#endif

static atomic_size_t forgotten_peak;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* 0 if the system does not tell. It does not allocate, since memory may have run out. */
static size_t current_size(void) {
#if defined(HAVE_PROC)
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    char fields[128] = "";
    const char *resident = read(file, fields, sizeof fields - 1) > 0 ? strchr(fields, ' ') : NULL;
    close(file);
    if (resident)
        return strtoull(resident, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
#elif defined(HAVE_MACH_MACH_H)
    /* Unlike the resident size, the footprint leaves out pages that are free to be reused. */
    task_vm_info_data_t info;
    mach_msg_type_number_t count = TASK_VM_INFO_COUNT;
    if (task_info(mach_task_self(), TASK_VM_INFO, (task_info_t)&info, &count) == KERN_SUCCESS)
        return (size_t)info.phys_footprint;
#endif
    return 0;
}

static size_t peak_size(void) {
#ifdef __APPLE__
    enum { UNIT = 1 };
#else
    enum { UNIT = 1024 };
#endif
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (size_t)usage.ru_maxrss * UNIT : 0;
}

size_t mem_resident_bytes(void) {
    const size_t current = current_size();
    if (current)
        return current;
    const size_t peak = peak_size();
    return peak > forgotten_peak ? peak : 0;
}

void mem_forget_peak(void) {
    /* With some slack, since even a small command touches a few new pages. */
    const size_t peak = peak_size();
    forgotten_peak = peak + peak / 16;
}

void mem_trim(void) {
#ifdef HAVE_MALLOC_TRIM
    malloc_trim(0);
#endif
}

void mem_prefer_huge_pages(void *block, size_t bytes) {
#if defined(HAVE_MALLOC_USABLE_SIZE) && defined(MADV_HUGEPAGE)
    enum { HUGE_BLOCK_BYTES = 8 << 20 };
    if (bytes < HUGE_BLOCK_BYTES)
        return;
    /* Whole pages of the block's mapping: advice on a part would split it and make realloc copy. */
    const size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - offset, offset + malloc_usable_size(block), MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

size_t mem_default_limit(void) {
    const size_t physical = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    size_t limit = smaller(physical, cgroup_memory_bytes("")) / 4 * 3;
    /* These count address space, of which growing arrays reserve up to twice what they touch. */
    const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit bound;
        if (getrlimit(resources[i], &bound) == 0 && bound.rlim_cur != RLIM_INFINITY)
            limit = smaller(limit, bound.rlim_cur / 5 * 2);
    }
    return limit;
}
