/* An action moves something, or takes a resource, without asking that it be there: it deletes one
 * fact of a lifted mutex group and adds another, but does not require the first. That is reported
 * only with a reachable state in which the action applies though neither fact holds. */
#include "explain/lint/rules.h"

#include "explain/model/lifted_groups.h"
#include "explain/model/shapes.h"
#include "task/state.h"
#include "task/time/event.h"

/* Operators of one action that are looked at. */
enum { MOST_TRIED = 2000 };

typedef struct {
    Inquiry *inquiry;
    const StateSample *sample;
    LiftedGroups groups;
    Findings *findings;
} DeleteChecker;

static const Operator *find_witness(const DeleteChecker *checker, uint32_t action,
                                    const LiftedAtom *deleted, const LiftedAtom *added) {
    const Task *task = checker->inquiry->task;
    const Interner *states = &checker->sample->states;
    size_t tried = 0;
    BITSET_EACH (id, checker->sample->applied, bitset_words(task->operator_count)) {
        const Operator *op = &task->operators[id];
        if (op->name.symbol != action || !operator_begins_action(op) || tried++ >= MOST_TRIED)
            continue;
        const FactId lost = operator_fact(checker->inquiry, op, deleted),
                     gained = operator_fact(checker->inquiry, op, added);
        for (uint32_t i = 0; lost != NO_ID && gained != NO_ID && i < intern_count(states); i++) {
            const Word *state = intern_key(states, i);
            if (!bitset_has(state, lost) && !bitset_has(state, gained) &&
                condition_holds(task, &op->precondition, state))
                return op;
        }
    }
    return NULL;
}

/* The fact that the action adds in place of the deleted one, in a group that all actions keep. */
static const LiftedAtom *find_successor(const DeleteChecker *checker, const Action *action,
                                        const LiftedAtom *deleted, const LiftedGroup **kept) {
    VECTOR_EACH (group, checker->groups)
        VECTOR_EACH (added, action->effects.items[0].adds)
            if (group->unbalanced_action == NO_ID && group_same_key(group, deleted, added) &&
                intern_count(&group->given) > 0 && !lifted_atoms_equal(added, deleted)) {
                *kept = group;
                return added;
            }
    return NULL;
}

static bool check_action(DeleteChecker *checker, uint32_t id, const LiftedLiterals *literals,
                         Error *error) {
    const Model *model = checker->inquiry->model;
    const Action *action = &model->actions.items[id];
    VECTOR_EACH (deleted, action->effects.items[0].deletes) {
        const LiftedGroup *group = NULL;
        const LiftedAtom *added =
            lifted_literals_have(literals, ROLE_REQUIRES, deleted) ||
                    lifted_literals_have_at(literals, ROLE_ADDS, deleted, TIMING_START)
                ? NULL
                : find_successor(checker, action, deleted, &group);
        const Operator *witness = added ? find_witness(checker, id, deleted, added) : NULL;
        if (!witness)
            continue;
        char *atom = lifted_text(model, &action->scope, deleted),
             *values = group_text(model, group);
        Finding *finding = findings_add(
            checker->findings, SEVERITY_WARNING, "unrequired_delete", action->name, deleted->place,
            "%s deletes %s but does not require it", action->name, atom);
        finding->advice =
            text_format("The model otherwise keeps one fact of %s true, but %s can be taken "
                        "without giving one up. Is %s missing from the precondition?",
                        values, witness->name.text, atom);
        free(atom);
        free(values);
    }
    return budget_poll(checker->inquiry->budget, error);
}

bool lint_unrequired(Inquiry *inquiry, const StateSample *sample, Findings *findings,
                     Error *error) {
    const Model *model = inquiry->model;
    LiftedLiterals *actions = model_literals(model);
    DeleteChecker checker = {inquiry, sample, .findings = findings};
    bool finished = lifted_groups_find(model, actions, inquiry->budget, &checker.groups, error);
    for (uint32_t id = 0; finished && id < model->actions.count && !model->actions.items[id].time;
         id++)
        finished = check_action(&checker, id, &actions[id], error);
    lifted_groups_free(&checker.groups);
    model_literals_free(model, actions);
    return finished;
}
