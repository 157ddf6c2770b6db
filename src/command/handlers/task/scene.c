/* A state by object: the key `scene` of `state`. It leaves out only what the rest implies. */
#include "command/call.h"
#include "command/inspect.h"
#include "command/render/scene_words.h"
#include "explain/states/towers.h"
#include "query/trajectory.h"
#include "task/state.h"
#include "task/time/event.h"

typedef struct {
    const Subjects *subjects;
    const Task *task;
    const Word *now, *before;
    Word *wanted, *unwanted; /* by the goals that are one literal */
    Word *stacked, *stacked_goals;
    json_t **rows; /* by subject; NULL while one has nothing to show */
    json_t *folded;
} SceneMaker;

static json_t *row_of(const SceneMaker *maker, uint32_t subject) {
    json_t **row = &maker->rows[subject];
    const Subject *about = &maker->subjects->rows.items[subject];
    if (!*row)
        *row = json_pack("{sosbs[]}", "name", json_text(about->name), "is_object",
                         about->object != NO_ID, "parts");
    return *row;
}

static void set_if(json_t *object, const char *key, bool is_so) {
    if (is_so)
        json_object_set_new(object, key, json_true());
}

static json_t *json_object_name(const Task *task, uint32_t object) {
    return json_text(task->vocabulary->objects[object]);
}

static json_t *json_said(const SceneMaker *maker, FactId fact, bool negated) {
    Text text = {0};
    text_append(&text, negated ? "not " : "");
    subjects_write_fact(maker->subjects, &maker->task->facts[fact], maker->subjects->of_fact[fact],
                        &text);
    return json_taken(&text);
}

static json_t *add_part(const SceneMaker *maker, FactId fact, bool negated, const char *role) {
    const Task *task = maker->task;
    const OperatorId running = running_operator(task, fact);
    json_t *part = json_pack("{sososs}", "atom",
                             json_name(task, running == NO_ID, running == NO_ID ? fact : running),
                             "text", json_said(maker, fact, negated), "role", role);
    set_if(part, "running", running != NO_ID);
    const uint32_t place = negated ? NO_ID : subjects_place(maker->subjects, fact);
    if (place != NO_ID)
        json_object_set_new(part, "place", json_object_name(task, place));
    json_array_append_new(json_object_get(row_of(maker, maker->subjects->of_fact[fact]), "parts"),
                          part);
    return part;
}

static bool is_vacancy(const SceneMaker *maker, FactId fact) {
    return !fact_is_internal(maker->task, fact) &&
           maker->subjects->roles[maker->task->facts[fact].symbol].is_vacancy;
}

static bool is_ruled_out(const SceneMaker *maker, FactId fact) {
    BITSET_EACH (other, maker->now, fact_words(maker->task))
        if (subjects_fills(maker->subjects, (FactId)other, fact))
            return true;
    return false;
}

/* Takes from `lost` the fact whose place the new one has taken, or gives NO_ID. */
static FactId take_forerunner(const SceneMaker *maker, FactId fact, Word *lost) {
    const AtomName *facts = maker->task->facts;
    FactId best = NO_ID;
    BITSET_EACH (old, lost, fact_words(maker->task))
        if (maker->subjects->of_fact[old] == maker->subjects->of_fact[fact] &&
            invariants_exclude(maker->subjects->invariants, fact, (FactId)old) &&
            (best == NO_ID || facts[old].symbol == facts[fact].symbol))
            best = (FactId)old;
    if (best != NO_ID)
        bitset_remove(lost, best);
    return best;
}

static void add_true_fact(const SceneMaker *maker, FactId fact, Word *lost) {
    const bool is_goal = bitset_has(maker->wanted, fact);
    if (is_vacancy(maker, fact) && !is_goal && !bitset_has(maker->unwanted, fact)) {
        json_array_append_new(maker->folded, json_name(maker->task, true, fact));
        return;
    }
    const bool is_new = !bitset_has(maker->before, fact);
    json_t *part = add_part(maker, fact, false, is_new ? "added" : "kept");
    set_if(part, "goal", is_goal);
    set_if(part, "stacked", bitset_has(maker->stacked, fact));
    const FactId old = is_new ? take_forerunner(maker, fact, lost) : NO_ID;
    if (old == NO_ID)
        return;
    json_object_set_new(part, "was", json_said(maker, old, false));
    set_if(part, "was_running", fact_is_internal(maker->task, old));
}

/* A vacancy is taken to hold unless something is there, so one that fails to is shown. */
static void add_false_fact(const SceneMaker *maker, FactId fact, const Word *lost) {
    const bool is_goal = bitset_has(maker->unwanted, fact);
    const bool is_news =
        is_vacancy(maker, fact) ? !is_ruled_out(maker, fact) : bitset_has(lost, fact);
    const bool is_lost = bitset_has(maker->before, fact);
    if (is_goal || is_news)
        set_if(add_part(maker, fact, !is_lost, is_lost ? "deleted" : "kept"), "goal", is_goal);
}

static void add_facts(const SceneMaker *maker) {
    const size_t words = fact_words(maker->task);
    const uint32_t *subject_of = maker->subjects->of_fact;
    Word *lost = mem_copy(maker->before, words, sizeof(Word));
    bitset_subtract(lost, maker->now, words);
    BITSET_EACH (fact, maker->now, words)
        if (subject_of[fact] != NO_ID)
            add_true_fact(maker, (FactId)fact, lost);
    for (FactId fact = 0; fact < maker->task->fact_count; fact++)
        if (subject_of[fact] != NO_ID && !bitset_has(maker->now, fact))
            add_false_fact(maker, fact, lost);
    free(lost);
}

static void add_constants(const SceneMaker *maker) {
    const Vocabulary *names = maker->task->vocabulary;
    for (uint32_t i = 0; i < names->constant_fact_count; i++) {
        const uint32_t subject = maker->subjects->of_constant[i];
        if (subject == NO_ID)
            continue;
        Text text = {0};
        subjects_write_fact(maker->subjects, &names->constant_facts[i], subject, &text);
        json_array_append_new(json_object_get(row_of(maker, subject), "parts"),
                              json_pack("{sososs}", "atom",
                                        json_text(names->constant_facts[i].text), "text",
                                        json_taken(&text), "role", "fixed"));
    }
}

static json_t *json_valued(const SceneMaker *maker, FluentId fluent, Rational value) {
    Text text = {0};
    subjects_write_fluent(maker->subjects, fluent, &text);
    if (value)
        rational_write(maker->task->rationals, value, &text);
    else
        text_append(&text, "undefined");
    return json_taken(&text);
}

static void add_fluents(const SceneMaker *maker) {
    for (FluentId fluent = 0; fluent < maker->task->fluent_count; fluent++) {
        const uint32_t subject = maker->subjects->of_fluent[fluent];
        if (subject == NO_ID)
            continue;
        const size_t word = fact_words(maker->task) + fluent;
        const bool changed = maker->now[word] != maker->before[word];
        json_array_append_new(
            json_object_get(row_of(maker, subject), "parts"),
            json_pack("{sososs so*}", "atom", json_text(maker->task->fluents[fluent].text), "text",
                      json_valued(maker, fluent, maker->now[word]), "role",
                      changed ? "added" : "kept", "was",
                      changed ? json_valued(maker, fluent, maker->before[word]) : NULL));
    }
}

static void add_open_goals(const SceneMaker *maker) {
    BITSET_EACH (fact, maker->wanted, fact_words(maker->task))
        if (!bitset_has(maker->now, fact))
            set_if(add_part(maker, (FactId)fact, false, "wanted"), "stacked",
                   bitset_has(maker->stacked_goals, fact));
    BITSET_EACH (fact, maker->unwanted, fact_words(maker->task))
        if (bitset_has(maker->now, fact))
            add_part(maker, (FactId)fact, true, "wanted");
}

/* Adds their facts to `shown`, and frees them. */
static json_t *json_towers(const SceneMaker *maker, Towers *towers, Word *shown) {
    json_t *all = json_array();
    VECTOR_EACH (tower, *towers) {
        json_t *members = json_array();
        VECTOR_EACH (member, *tower) {
            json_t *entry =
                json_pack("{so}", "name", json_object_name(maker->task, member->object));
            json_array_append_new(members, entry);
            if (member->fact == NO_ID)
                continue;
            const bool holds = bitset_has(maker->now, member->fact);
            bitset_add(shown, member->fact);
            json_object_set_new(entry, "role",
                                json_string(!holds                                    ? "wanted"
                                            : bitset_has(maker->before, member->fact) ? "kept"
                                                                                      : "added"));
            set_if(entry, "goal", holds && bitset_has(maker->wanted, member->fact));
        }
        json_array_append_new(all, members);
    }
    towers_free(towers);
    return all;
}

static json_t *json_chains(const SceneMaker *maker) {
    const Vocabulary *names = maker->task->vocabulary;
    json_t *chains = json_array();
    for (uint32_t relation = 0; relation < names->predicate_count; relation++) {
        const PredicateRole *role = &maker->subjects->roles[relation];
        Towers now =
            role->is_chain ? towers_find(maker->subjects, relation, maker->now, true) : (Towers){0};
        if (!now.count)
            continue;
        Towers goal = towers_find(maker->subjects, relation, maker->wanted, false);
        json_array_append_new(
            chains,
            json_pack(
                "{soso*sbsoso}", "relation", json_text(names->predicates[relation].name), "ground",
                role->ground == NO_ID ? NULL : json_text(names->predicates[role->ground].name),
                "upper_first", role->owner == 0, "towers", json_towers(maker, &now, maker->stacked),
                "goal", json_towers(maker, &goal, maker->stacked_goals)));
    }
    return chains;
}

/* Notes the goals that are one literal, and sets the others and the numbers of all. */
static void set_goals(const SceneMaker *maker, const Plan *plan, json_t *scene) {
    const Task *task = maker->task;
    json_t *others = json_array();
    size_t reached = 0;
    for (uint32_t i = 0; i < task->goal_part_count; i++) {
        const Condition *goal = &task->goal_parts[i].condition;
        const bool holds = condition_holds(task, goal, maker->now);
        reached += holds;
        const size_t literals = goal->positive.count + goal->negative.count;
        if (goal->rest != FORMULA_TRUE || literals > 1)
            json_array_append_new(
                others,
                json_pack("{sosb}", "text", json_text(task->goal_parts[i].text), "reached", holds));
        else if (goal->positive.count)
            bitset_add(maker->wanted, goal->positive.items[0]);
        else if (goal->negative.count)
            bitset_add(maker->unwanted, goal->negative.items[0]);
    }
    size_t open = task->goal_part_count - reached;
    Constraints constraints = trajectory_queries(task);
    VECTOR_EACH (constraint, constraints)
        if (!query_holds(task, *constraint, plan)) {
            json_array_append_new(
                others,
                json_pack("{sosb}", "text", json_text((*constraint)->text), "reached", false));
            open++;
        }
    trajectory_queries_free(&constraints);
    json_object_update_new(scene, json_pack("{sososo}", "open", json_size(open), "reached",
                                            json_size(reached), "other_goals", others));
}

/* What is so comes before what is wanted, and a place before the rest. */
static int compare_parts(const void *left, const void *right) {
    const json_t *a = *(const json_t *const *)left, *b = *(const json_t *const *)right;
    const int first = 2 * part_is(a, "wanted") + !json_object_get(a, "place");
    const int second = 2 * part_is(b, "wanted") + !json_object_get(b, "place");
    return first != second ? first - second
                           : natural_compare(string_at(a, "atom"), string_at(b, "atom"));
}

static json_t *with_parts_sorted(json_t *row) {
    const size_t count = length_at(row, "parts");
    json_t **parts = NEW_ARRAY(json_t *, count), *sorted = json_array();
    for (size_t i = 0; i < count; i++)
        parts[i] = json_array_get(array_at(row, "parts"), i);
    qsort(parts, count, sizeof(json_t *), compare_parts);
    for (size_t i = 0; i < count; i++)
        json_array_append(sorted, parts[i]);
    json_object_set_new(row, "parts", sorted);
    free(parts);
    return row;
}

json_t *inspect_scene(const Subjects *subjects, const Plan *plan) {
    const Task *task = subjects->task;
    Plan taken = *plan;
    Word *states = plan_replay_applicable(task, &taken);
    const Word *now = states + taken.count * state_words(task);
    const SceneMaker maker = {subjects,
                              task,
                              now,
                              taken.count ? now - state_words(task) : now,
                              bitset_new(task->fact_count),
                              bitset_new(task->fact_count),
                              bitset_new(task->fact_count),
                              bitset_new(task->fact_count),
                              NEW_ARRAY(json_t *, subjects->rows.count),
                              json_array()};
    json_t *rows = json_array();
    json_t *scene =
        json_pack("{sososo}", "step", json_size(taken.count), "rows", rows, "folded", maker.folded);
    set_goals(&maker, &taken, scene);
    json_object_set_new(scene, "chains", json_chains(&maker));
    add_facts(&maker);
    add_constants(&maker);
    add_fluents(&maker);
    add_open_goals(&maker);
    VECTOR_EACH (subject, subjects->order)
        if (maker.rows[*subject])
            json_array_append_new(rows, with_parts_sorted(maker.rows[*subject]));
    free(maker.rows);
    free(maker.wanted);
    free(maker.unwanted);
    free(maker.stacked);
    free(maker.stacked_goals);
    free(states);
    return scene;
}
