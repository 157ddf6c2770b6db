#include "task/alignment.h"

#include "base/ticks.h"

enum { UNREACHED = INT32_MAX };

static uint32_t step_from(IdList steps, uint32_t index, bool from_end) {
    return steps.items[from_end ? steps.count - 1 - index : index];
}

/* Entry i of a row is the distance from i of the steps to another sequence, which starts empty. */
static uint32_t *row_new(IdList steps) {
    uint32_t *row = NEW_ARRAY(uint32_t, steps.count + 1);
    for (uint32_t i = 0; i <= steps.count; i++)
        row[i] = i;
    return row;
}

static void row_extend(uint32_t *row, IdList steps, bool from_end, OperatorId next, bool barred) {
    uint32_t diagonal = UNREACHED, left = UNREACHED;
    for (uint32_t i = 0; i <= steps.count; i++) {
        const uint32_t above = barred ? UNREACHED : row[i];
        uint32_t least = 1 + (above < left ? above : left);
        if (i && next != NO_ID && step_from(steps, i - 1, from_end) == next && diagonal < least)
            least = diagonal;
        diagonal = row[i];
        row[i] = left = least < UNREACHED ? least : UNREACHED;
    }
    ticks_add(2 * (size_t)steps.count);
}

uint32_t sketch_distance(const Sketch *sketch, IdList plan, uint32_t *compared) {
    const uint32_t first = sketch->least_beginning == NO_ID ? plan.count : sketch->least_beginning;
    uint32_t *row = row_new(sketch->steps), least = UNREACHED;
    *compared = 0;
    for (uint32_t taken = 0; taken <= plan.count; taken++) {
        if (taken >= first && row[sketch->steps.count] <= least) {
            least = row[sketch->steps.count];
            *compared = taken;
        }
        if (taken < plan.count)
            row_extend(row, sketch->steps, false, plan.items[taken],
                       plan.items[taken] == sketch->barred);
    }
    free(row);
    return least == UNREACHED ? NO_ID : least;
}

/* ---- Aligning ---- */

typedef struct {
    IdList before, after;
    Alignment steps;
} Aligner;

typedef struct {
    uint32_t begin, end;
} Stretch;

static IdList part_of(IdList steps, Stretch stretch) {
    return (IdList){steps.items + stretch.begin, stretch.end - stretch.begin};
}

static uint32_t *row_of(IdList steps, IdList others, bool from_end) {
    uint32_t *row = row_new(steps);
    for (uint32_t i = 0; i < others.count; i++)
        row_extend(row, steps, from_end, step_from(others, i, from_end), false);
    return row;
}

/* How many of the steps go with the first of two halves: the most, so that deletions come first. */
static uint32_t best_cut(IdList steps, IdList first, IdList second) {
    uint32_t *ahead = row_of(steps, first, false), *behind = row_of(steps, second, true), cut = 0;
    for (uint32_t i = 1; i <= steps.count; i++)
        if (ahead[i] + behind[steps.count - i] <= ahead[cut] + behind[steps.count - cut])
            cut = i;
    free(ahead);
    free(behind);
    return cut;
}

static void align(Aligner *aligner, Stretch before, Stretch after) {
    /* Against a single new step, the first match is as good as any. */
    while (before.begin < before.end || after.begin < after.end) {
        const uint32_t old_steps = before.end - before.begin, new_steps = after.end - after.begin;
        const OperatorId next = old_steps ? aligner->before.items[before.begin] : NO_ID;
        if (new_steps && next != NO_ID && next == aligner->after.items[after.begin]) {
            VECTOR_PUSH(aligner->steps, (AlignedStep){STEP_KEPT, before.begin++, after.begin++});
        } else if (!old_steps) {
            VECTOR_PUSH(aligner->steps, (AlignedStep){STEP_INSERTED, NO_ID, after.begin++});
        } else if (new_steps < 2) {
            VECTOR_PUSH(aligner->steps, (AlignedStep){STEP_DELETED, before.begin++, NO_ID});
        } else {
            const Stretch half = {after.begin, after.begin + new_steps / 2};
            after.begin = half.end;
            const uint32_t cut = before.begin + best_cut(part_of(aligner->before, before),
                                                         part_of(aligner->after, half),
                                                         part_of(aligner->after, after));
            align(aligner, (Stretch){before.begin, cut}, half);
            before.begin = cut;
        }
    }
}

static Alignment pair_moves(Aligner *aligner) {
    VECTOR_EACH (gone, aligner->steps) {
        if (gone->fate != STEP_DELETED || aligner->before.items[gone->before] == NO_ID)
            continue;
        VECTOR_EACH (come, aligner->steps)
            if (come->before == NO_ID &&
                aligner->after.items[come->after] == aligner->before.items[gone->before]) {
                come->before = gone->before;
                gone->after = come->after;
                break;
            }
    }
    return aligner->steps;
}

Alignment plans_align(IdList before, IdList after) {
    Aligner aligner = {.before = before, .after = after};
    align(&aligner, (Stretch){0, before.count}, (Stretch){0, after.count});
    return pair_moves(&aligner);
}

Alignment plans_align_around(IdList before, IdList after, AlignedStep kept) {
    Aligner aligner = {.before = before, .after = after};
    align(&aligner, (Stretch){0, kept.before}, (Stretch){0, kept.after});
    VECTOR_PUSH(aligner.steps, kept);
    align(&aligner, (Stretch){kept.before + 1, before.count},
          (Stretch){kept.after + 1, after.count});
    return pair_moves(&aligner);
}
