/* Compiled tasks and sets of their plans, for tests. Anything that fails, fails the test. */
#pragma once

#include "task_text.h"

#include "ddnnf/compiler.h"
#include "ddnnf/planset.h"

typedef struct {
    LoadedTask loaded;
    const Task *task;
    Circuit *circuit;
    PlanSet *all;
} CompiledTask;

static Budget unlimited;
static Error failure;

#define MUST(call)                                                                                 \
    do {                                                                                           \
        if (!(call))                                                                               \
            fail_msg("%s", failure.message);                                                       \
    } while (0)

static const AtomKind KINDS[] = {{false, false}, {true, false}, {false, true}, {true, true}};

static inline CompiledTask compile_text(const char *text, uint32_t horizon) {
    budget_init(&unlimited, NULL, 0, 0);
    CompiledTask compiled = {.loaded = task_from_text(text)};
    compiled.task = compiled.loaded.task;
    Analysis *analysis = analysis_new(compiled.task);
    MUST(analysis_invariants(analysis, &unlimited, &failure));
    Compiler *compiler = compiler_new(analysis, 1);
    MUST(compiler_compile(compiler, horizon, &unlimited, &compiled.circuit, &failure));
    compiler_free(compiler);
    analysis_free(analysis);
    MUST(planset_new(compiled.circuit, (Constraints){0}, &unlimited, &compiled.all, &failure));
    return compiled;
}

static inline void compiled_free(CompiledTask *compiled) {
    planset_free(compiled->all);
    circuit_free(compiled->circuit);
    loaded_task_free(&compiled->loaded);
}

/* Takes the query over. */
static inline PlanSet *narrowed_by(PlanSet *set, Query *query) {
    const Query *const constraint = query;
    PlanSet *narrowed;
    MUST(planset_narrow(set, (Constraints){&constraint, 1}, &unlimited, &narrowed, &failure));
    query_free(query);
    return narrowed;
}
