#include "explain/compare/mismatches.h"

#include "query/syntax/formula_text.h"
#include "task/state.h"
#include "task/time/event.h"

static uint32_t name_count(const Task *task, MatchedNames kind) {
    return kind == NAMES_OF_ACTIONS ? task->vocabulary->action_count
                                    : task->vocabulary->object_count;
}

static const char *name_at(const Task *task, MatchedNames kind, uint32_t id) {
    return kind == NAMES_OF_ACTIONS ? task->vocabulary->actions[id].name
                                    : task->vocabulary->objects[id];
}

/* For each name of `task`, its number among the distinct ones of `other`, or NO_ID. */
static uint32_t *find_namesakes(const Task *task, const Task *other, MatchedNames kind) {
    Interner known = {0};
    for (uint32_t id = 0; id < name_count(other, kind); id++)
        intern_string(&known, name_at(other, kind, id));
    uint32_t *namesakes = NEW_ARRAY(uint32_t, name_count(task, kind));
    for (uint32_t id = 0; id < name_count(task, kind); id++)
        namesakes[id] = intern_find_string(&known, name_at(task, kind, id));
    intern_free(&known);
    return namesakes;
}

Strings unmatched_names(const Task *task, const Task *other, MatchedNames kind) {
    uint32_t *namesakes = find_namesakes(task, other, kind);
    Strings only = {0};
    for (uint32_t id = 0; id < name_count(task, kind); id++)
        if (namesakes[id] == NO_ID &&
            !(kind == NAMES_OF_ACTIONS && task->vocabulary->actions[id].is_timed))
            VECTOR_PUSH(only, mem_strdup(name_at(task, kind, id)));
    free(namesakes);
    strings_sort_unique(&only);
    return only;
}

/* Whether objects of the first type have namesakes, and none of those is of the second. */
static bool types_clash(const ObjectType *first, const ObjectType *second,
                        const uint32_t *namesakes, uint32_t object_count) {
    bool any_namesake = false;
    BITSET_EACH (object, first->objects, bitset_words(object_count)) {
        if (namesakes[object] != NO_ID && bitset_has(second->objects, namesakes[object]))
            return false;
        any_namesake |= namesakes[object] != NO_ID;
    }
    return any_namesake;
}

/* NULL if they match. */
static char *parameter_mismatch(const Vocabulary *here, const Symbol *action,
                                const Vocabulary *there, const Symbol *twin,
                                const uint32_t *namesakes) {
    const IdList types = action->parameter_types, twin_types = twin->parameter_types;
    if (types.count != twin_types.count)
        return text_format("The action %s has %u parameter%s here and %u there.", action->name,
                           types.count, plural(types.count), twin_types.count);
    for (uint32_t i = 0; i < types.count; i++) {
        const ObjectType *type = &here->types[types.items[i]];
        const ObjectType *twin_type = &there->types[twin_types.items[i]];
        if (types_clash(type, twin_type, namesakes, here->object_count))
            return text_format("Parameter %u of %s has the type %s here and %s there, and no "
                               "object fits both.",
                               i + 1, action->name, type->name, twin_type->name);
    }
    return NULL;
}

Strings parameter_mismatches(const Task *here, const Task *there) {
    const Vocabulary *names = here->vocabulary, *others = there->vocabulary;
    uint32_t *namesakes = find_namesakes(here, there, NAMES_OF_OBJECTS);
    uint32_t *twins = find_namesakes(here, there, NAMES_OF_ACTIONS);
    Strings sentences = {0};
    for (uint32_t id = 0; id < names->action_count; id++) {
        const uint32_t twin = twins[id];
        char *sentence = twin == NO_ID ? NULL
                                       : parameter_mismatch(names, &names->actions[id], others,
                                                            &others->actions[twin], namesakes);
        if (sentence)
            VECTOR_PUSH(sentences, sentence);
    }
    free(twins);
    free(namesakes);
    return sentences;
}

static char *duration_text(const Task *task, const Operator *op) {
    if (!op->duration)
        return mem_strdup("no time");
    const Quantity *least = op->event->left, *most = op->event->right;
    Text text = {0};
    text_append(&text, least == most ? "" : "at least ");
    quantity_write(task, least, &text);
    if (least != most && (most->kind != QUANTITY_NUMBER || most->number)) {
        text_append(&text, " and at most ");
        quantity_write(task, most, &text);
    }
    return text_take(&text);
}

static void list_timed_events(const Task *task, const Task *other, const char *where,
                              Strings *sentences) {
    const Vocabulary *names = task->vocabulary, *others = other->vocabulary;
    for (uint32_t id = 0; id < names->action_count; id++)
        if (names->actions[id].is_timed &&
            !symbols_have(others->actions, others->action_count, names->actions[id].name))
            VECTOR_PUSH(*sentences,
                        text_format("The timed event %s is only %s, so the two share no plan.",
                                    names->actions[id].name, where));
}

Strings time_mismatches(const Task *here, const Task *there) {
    Strings sentences = {0};
    list_timed_events(here, there, "here", &sentences);
    list_timed_events(there, here, "there", &sentences);
    Word *told = bitset_new(here->vocabulary->action_count);
    for (OperatorId id = 0;
         (task_has_events(here) || task_has_events(there)) && id < here->operator_count; id++) {
        const Operator *op = &here->operators[id];
        const OperatorId twin = task_find_operator(there, op->name.text);
        if (twin == NO_ID || bitset_has(told, op->name.symbol))
            continue;
        char *own = duration_text(here, op), *other = duration_text(there, &there->operators[twin]);
        if (strcmp(own, other) != 0) {
            bitset_add(told, op->name.symbol);
            VECTOR_PUSH(sentences,
                        text_format("%s takes %s here and %s there.", op->name.text, own, other));
        }
        free(own);
        free(other);
    }
    free(told);
    return sentences;
}

Plan plan_carried_over(const Task *from, const Plan *plan, const Task *to) {
    Plan steps = {0};
    VECTOR_EACH (id, *plan) {
        const OperatorId counterpart = task_find_operator(to, from->operators[*id].name.text);
        if (counterpart == NO_ID)
            break;
        VECTOR_PUSH(steps, counterpart);
    }
    return steps;
}

static bool refuse_step(Inquiry *inquiry, const Plan *steps, const char *text, PlanRefusal *refusal,
                        Error *error) {
    Query *step = NULL;
    Error unknown = {0};
    bool done = true;
    if (*text != '(' && task_find_operator(inquiry->task, text) == NO_ID &&
        !(task_has_events(inquiry->task) && !strncmp(text, END_PREFIX, strlen(END_PREFIX)))) {
        error_set(&unknown, ERROR_INPUT, "the task has no such event");
    } else if (query_parse_step(inquiry->task, text, 1, &step, &unknown)) {
        refusal->place = inquiry_action_place(inquiry, step->atoms.symbol);
        done = missing_preconditions(inquiry, steps, &step->atoms, &refusal->missing, error);
    }
    /* What follows a semicolon is advice on writing queries. */
    if (!refusal->missing.count)
        missing_add_sentence(&refusal->missing, mem_strdup(text),
                             step ? mem_strdup("the task has no such operator")
                                  : mem_strndup(unknown.message, strcspn(unknown.message, ";\n")));
    query_free(step);
    error_clear(&unknown);
    return done;
}

bool plan_refusal(Inquiry *inquiry, const Task *from, const Plan *plan, PlanRefusal *refusal,
                  Error *error) {
    Plan steps = plan_carried_over(from, plan, inquiry->task);
    free(plan_replay_applicable(inquiry->task, &steps));
    refusal->failed_step = steps.count < plan->count ? (uint32_t)steps.count + 1 : 0;
    const bool done =
        refusal->failed_step
            ? refuse_step(inquiry, &steps, from->operators[plan->items[steps.count]].name.text,
                          refusal, error)
            : missing_goals(inquiry, &steps, NULL, &refusal->missing, error);
    VECTOR_FREE(steps);
    return done && task_values_fit(inquiry->task, error);
}
