/* The system refuses memory inside GMP or Jansson, whose callers do not check for that. */
#include "base/budget.h"
#include "base/memory.h"
#include "base/sanitizers.h"
#include "cli/watchdog.h"

#include <gmp.h>
#include <jansson.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

enum { ADDRESS_SPACE = 128 << 20, MEBIBYTE_BITS = 8 << 20, MOST_NUMBERS = 256 };

/* The exit status of a process that does the work in a small address space. */
static int run_confined(bool (*work)(void)) {
    if (UNDER_SANITIZER)
        skip(); /* they reserve terabytes of addresses */
    const pid_t child = fork();
    if (child == 0) {
        watchdog_setup(NULL);
        const struct rlimit bound = {ADDRESS_SPACE, ADDRESS_SPACE};
        _exit(setrlimit(RLIMIT_AS, &bound) == 0 && work() ? 0 : 1);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static bool fill_memory_and_recover(void) {
    static mpz_t numbers[MOST_NUMBERS];
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Error error = {0};
    size_t count = 0;
    while (count < MOST_NUMBERS && budget_poll(&budget, &error))
        mpz_init2(numbers[count++], MEBIBYTE_BITS);
    const bool noticed = error.kind == ERROR_MEMORY;
    while (count)
        mpz_clear(numbers[--count]);
    mem_recover();
    return noticed && budget_poll(&budget, &error);
}

static bool fill_memory_and_recover_twice(void) {
    const bool first = fill_memory_and_recover();
    return first && fill_memory_and_recover();
}

static bool ask_for_more_than_there_is(void) {
    mpz_t number;
    mpz_init2(number, (mp_bitcnt_t)MEBIBYTE_BITS * MOST_NUMBERS);
    return true;
}

static bool exit_as_a_library_does(void) {
    exit(255);
}

static bool fill_memory_with_a_listing(void) {
    static const char ROW[1 << 20];
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Error error = {0};
    json_t *rows = json_array();
    size_t count = 0;
    for (; count < MOST_NUMBERS && budget_poll(&budget, &error); count++)
        json_array_append_new(rows, json_stringn_nocheck(ROW, sizeof ROW));
    return error.kind == ERROR_MEMORY && json_array_size(rows) == count;
}

static void test_a_listing_does_not_lose_rows_unnoticed(void **state) {
    (void)state;
    assert_int_equal(run_confined(fill_memory_with_a_listing), 0);
}

static void test_the_next_poll_reports_it_and_work_can_go_on(void **state) {
    (void)state;
    assert_int_equal(run_confined(fill_memory_and_recover_twice), 0);
}

static void test_what_the_reserve_cannot_serve_ends_with_status_3(void **state) {
    (void)state;
    assert_int_equal(run_confined(ask_for_more_than_there_is), 3);
}

static void test_a_library_that_exits_ends_with_status_3(void **state) {
    (void)state;
    assert_int_equal(run_confined(exit_as_a_library_does), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_listing_does_not_lose_rows_unnoticed),
        cmocka_unit_test(test_the_next_poll_reports_it_and_work_can_go_on),
        cmocka_unit_test(test_what_the_reserve_cannot_serve_ends_with_status_3),
        cmocka_unit_test(test_a_library_that_exits_ends_with_status_3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
