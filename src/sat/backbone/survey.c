#include "sat/backbone/survey.h"

#include <string.h>

enum { SET_COUNT = 5, MOST_TO_VARY = 256 };

Survey *survey_new(const Task *task, AtomRange range, Budget *budget, Error *error) {
    const size_t words = bitset_words(range.count);
    Word *sets = budget_alloc(budget, SET_COUNT * words, sizeof *sets, error);
    if (!sets)
        return NULL;
    Survey *survey = NEW(Survey);
    *survey = (Survey){.range = range,
                       .words = words,
                       .scratch = sets,
                       .open = {sets + words, sets + 2 * words},
                       .shown = {sets + 3 * words, sets + 4 * words}};
    Word *open = survey->open[true];
    memset(open, 0xff, range.count / WORD_BITS * sizeof *open);
    for (AtomIndex atom = range.count - range.count % WORD_BITS; atom < range.count; atom++)
        bitset_add(open, atom);
    for (AtomIndex atom = 0; !range.kind.timed && atom < range.count; atom++)
        if (!atom_is_listed(task, &range, atom))
            bitset_remove(open, atom);
    memcpy(survey->open[false], open, words * sizeof *open);
    return survey;
}

void survey_free(Survey *survey) {
    if (!survey)
        return;
    VECTOR_EACH (plan, survey->to_vary)
        VECTOR_FREE(*plan);
    VECTOR_FREE(survey->to_vary);
    free(survey->scratch);
    free(survey);
}

void survey_refute_all(Survey *survey) {
    survey->existence = PLANS_NONE;
    for (int value = 0; value < 2; value++)
        memset(survey->open[value], 0, survey->words * sizeof(Word));
}

void survey_inherit(Survey *survey, const Survey *wider) {
    const AtomKind kind = survey->range.kind, wider_kind = wider->range.kind;
    if (wider->existence == PLANS_NONE) {
        survey_refute_all(survey);
    } else if (kind.facts == wider_kind.facts && kind.timed == wider_kind.timed) {
        for (int value = 0; value < 2; value++)
            for (size_t i = 0; i < survey->words; i++)
                survey->open[value][i] &= wider->open[value][i] | wider->shown[value][i];
    }
}

static bool shows_open_candidate(const Survey *survey, const Word *atoms) {
    Word news = 0;
    for (size_t i = 0; i < survey->words; i++)
        news |= (survey->open[true][i] & atoms[i]) | (survey->open[false][i] & ~atoms[i]);
    return news != 0;
}

bool survey_offer(Survey *survey, const Subject *subject, const Plan *plan) {
    if (plan->count > subject->horizon)
        return false;
    Word *atoms = memset(survey->scratch, 0, survey->words * sizeof(Word));
    atoms_of_plan(subject->task, &survey->range, plan, atoms);
    if ((survey->existence == PLANS_SOME && !shows_open_candidate(survey, atoms)) ||
        !subject_has(subject, plan))
        return false;
    survey->existence = PLANS_SOME;
    for (int value = 0; value < 2; value++)
        for (size_t i = 0; i < survey->words; i++) {
            const Word news = survey->open[value][i] & (value ? atoms[i] : ~atoms[i]);
            survey->shown[value][i] |= news;
            survey->open[value][i] &= ~news;
        }
    if (survey->to_vary.count < MOST_TO_VARY)
        VECTOR_PUSH(survey->to_vary, (Plan){0});
    plan_assign(&VECTOR_LAST(survey->to_vary), plan);
    survey->fruitless = 0;
    return true;
}

/* The members of a set that are below `end`. */
static size_t count_below(const Word *set, size_t end) {
    const size_t rest = end % WORD_BITS;
    const Word last = rest ? set[end / WORD_BITS] << (WORD_BITS - rest) : 0;
    return bitset_count(set, end / WORD_BITS) + bitset_count(&last, 1);
}

size_t survey_open_count(const Survey *survey, Scope scope) {
    size_t count = 0;
    for (int value = scope.brave_only; value < 2; value++)
        count += count_below(survey->open[value], scope.end) -
                 count_below(survey->open[value], scope.first);
    return count;
}

void survey_facets(const Survey *survey, Word *facets) {
    for (size_t i = 0; i < survey->words; i++)
        facets[i] = survey->shown[false][i] & survey->shown[true][i];
}
