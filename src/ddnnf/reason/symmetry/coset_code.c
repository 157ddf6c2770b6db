#include "ddnnf/reason/symmetry/coset_code.h"

#include "analysis/symmetry/row_sorting.h"
#include "task/state.h"

static void list_rows(CosetCode *code) {
    const SymmetryGroup *group = code->quotient->group;
    const Row *cell_of = code->stabiliser->cell_of;
    Row *sizes = NEW_ARRAY(Row, group->row_count);
    for (uint32_t row = 0; row < group->row_count; row++)
        code->by_cell[cell_of[row] + sizes[cell_of[row]]++] = (Row)row;
    VECTOR_EACH (orbit, group->orbits) {
        const uint32_t end = orbit->first_row + orbit->row_count;
        uint32_t largest = orbit->first_row;
        for (uint32_t cell = largest; cell < end; cell += sizes[cell])
            largest = sizes[cell] > sizes[largest] ? cell : largest;
        for (uint32_t i = orbit->first_row; i < end; i++) {
            const Row cell = cell_of[code->by_cell[i]];
            if (cell == largest)
                continue;
            code->is_listed[i] = true;
            code->cell_begin[code->listed_count] = (Row)(code->listed_count - (i - cell));
            code->listed_count++;
        }
    }
    free(sizes);
}

CosetCode *coset_code_new(const Quotient *quotient, const Stabiliser *stabiliser) {
    const SymmetryGroup *group = quotient->group;
    CosetCode *code = NEW(CosetCode);
    *code = (CosetCode){.quotient = quotient,
                        .stabiliser = stabiliser,
                        .by_cell = group_identity(group),
                        .is_listed = NEW_ARRAY(bool, group->row_count),
                        .cell_begin = group_identity(group),
                        .frame = group_identity(group),
                        .positions = group_identity(group),
                        .room = group_identity(group),
                        .element = group_identity(group),
                        .state = NEW_ARRAY(Word, state_words(group->task))};
    list_rows(code);
    for (uint32_t i = 0; i < bitset_words(group->task->fact_count); i++)
        if (stabiliser->remembered[i]) {
            code->first_fact_word = code->fact_words ? code->first_fact_word : i;
            code->fact_words = i + 1 - code->first_fact_word;
        }
    code->words = (code->listed_count + ROWS_PER_WORD - 1) / ROWS_PER_WORD + code->fact_words;
    return code;
}

void coset_code_free(CosetCode *code) {
    free(code->by_cell);
    free(code->is_listed);
    free(code->cell_begin);
    free(code->frame);
    free(code->positions);
    free(code->room);
    free(code->element);
    free(code->state);
    free(code);
}

static inline Row listed_block(const Word *coset, uint32_t index) {
    return (Row)(coset[index / ROWS_PER_WORD] >> index % ROWS_PER_WORD * ROW_BITS);
}

void coset_code_load(CosetCode *code, NodeId in_quotient, const Word *coset) {
    const Quotient *quotient = code->quotient;
    const uint32_t rows = quotient->group->row_count;
    const Row *blocks = quotient_rows(quotient, quotient->nodes[in_quotient].blocks);
    ticks_add(4 * (size_t)rows);
    Row *restrict room = code->room, *restrict next = code->element;
    for (uint32_t at = 0; at < rows; at++) {
        room[at] = 0;
        room[blocks[at]] = (Row)(at + 1 - blocks[at]);
        next[at] = (Row)at;
    }
    for (uint32_t i = 0; i < code->listed_count; i++)
        room[listed_block(coset, i)]--;
    for (uint32_t i = 0, listed = 0, open = 0; i < rows; i++) {
        Row at;
        if (code->is_listed[i]) {
            at = code->positions[listed] = next[listed_block(coset, listed)]++;
            listed++;
        } else {
            while (!room[open])
                open++;
            room[open]--;
            at = next[open]++;
        }
        code->frame[at] = code->by_cell[i];
    }
}

void coset_code_state(CosetCode *code, NodeId in_quotient, const Word *coset, Word *state) {
    const Quotient *quotient = code->quotient;
    const SymmetryGroup *group = quotient->group;
    const Row *sorting = quotient_rows(quotient, quotient->nodes[in_quotient].sorting);
    coset_code_load(code, in_quotient, coset);
    for (uint32_t row = 0; row < group->row_count; row++)
        code->element[row] = code->frame[sorting[row]];
    circuit_state(quotient->circuit, in_quotient, code->state);
    const size_t words = state_words(group->task);
    bitset_subtract(code->state, group->forgotten, bitset_words(group->task->fact_count));
    memset(state, 0, words * sizeof *state);
    ticks_add(8 * bitset_count(code->state, words));
    BITSET_EACH (fact, code->state, words) {
        const uint32_t point = group->point_of[fact];
        bitset_add(state, point == NO_ID
                              ? fact
                              : group->facts.items[group_point_image(group, code->element, point)]);
    }
    bitset_unite(state + code->first_fact_word, coset + code->words - code->fact_words,
                 code->fact_words);
}

void coset_code_unpack(void *code, const Word *packed, Word *state) {
    coset_code_state(code, (NodeId)packed[0], packed + 1, state);
}

static void write_blocks(const CosetCode *code, const Row *move, const Row *blocks, Word *coset) {
    Row *restrict listed = code->room;
    ticks_add(20 + 4 * (size_t)code->listed_count);
    for (uint32_t i = 0; i < code->listed_count; i++) {
        const Row block = blocks[move[code->positions[i]]];
        uint32_t place = i;
        for (; place > code->cell_begin[i] && listed[place - 1] > block; place--)
            listed[place] = listed[place - 1];
        listed[place] = block;
    }
    for (uint32_t first = 0; first < code->listed_count; first += ROWS_PER_WORD) {
        Word word = 0;
        for (uint32_t i = 0; i < ROWS_PER_WORD && first + i < code->listed_count; i++)
            word |= (Word)listed[first + i] << i * ROW_BITS;
        coset[first / ROWS_PER_WORD] = word;
    }
}

void coset_code_follow(const CosetCode *code, const QuotientStep *step, Word *coset) {
    write_blocks(code, quotient_rows(code->quotient, step->move),
                 quotient_rows(code->quotient, step->target_blocks), coset);
}

void coset_code_remember(const CosetCode *code, const Word *state, Word *coset) {
    for (uint32_t i = 0, word = code->first_fact_word; i < code->fact_words; i++, word++)
        coset[code->words - code->fact_words + i] =
            state[word] & code->stabiliser->remembered[word];
}

void coset_code_place(CosetCode *code, const Row *position_of, NodeId node, Word *coset) {
    for (uint32_t i = 0, listed = 0; i < code->quotient->group->row_count; i++)
        if (code->is_listed[i])
            code->positions[listed++] = code->by_cell[i];
    write_blocks(code, position_of,
                 quotient_rows(code->quotient, code->quotient->nodes[node].blocks), coset);
}

/* Deals the positions of each coarse cell to the listed rows of its parts. */
typedef struct {
    CosetCode *finer;
    const Row *blocks, *identity;
    uint32_t *free_for; /* by position: the coarse cell that may take it, or NO_ID */
    uint32_t *cell_of;  /* by listed row: its coarse cell */
    Word *coset;
    bool (*visit)(void *context, Word *coset);
    void *context;
} Dealer;

/* Within a cell the positions ascend, and within a block the first free one stands for all. */
static bool deal_from(const Dealer *dealer, uint32_t listed) {
    CosetCode *code = dealer->finer;
    if (listed == code->listed_count) {
        write_blocks(code, dealer->identity, dealer->blocks, dealer->coset);
        return dealer->visit(dealer->context, dealer->coset);
    }
    const uint32_t cell = dealer->cell_of[listed], rows = code->quotient->group->row_count;
    const uint32_t first =
        code->cell_begin[listed] == listed ? 0 : code->positions[listed - 1] + 1U;
    uint32_t needed = 1, left = 0;
    while (listed + needed < code->listed_count &&
           code->cell_begin[listed + needed] == code->cell_begin[listed])
        needed++;
    for (uint32_t at = first; at < rows; at++)
        left += dealer->free_for[at] == cell;
    ticks_add(2 * (size_t)rows);
    bool goes_on = true;
    for (uint32_t at = first, tried = NO_ID; goes_on && left >= needed; at++) {
        if (dealer->free_for[at] != cell)
            continue;
        left--;
        if (dealer->blocks[at] == tried)
            continue;
        tried = dealer->blocks[at];
        code->positions[listed] = (Row)at;
        dealer->free_for[at] = NO_ID;
        goes_on = deal_from(dealer, listed + 1);
        dealer->free_for[at] = cell;
    }
    return goes_on;
}

void coset_code_split(CosetCode *code, NodeId in_quotient, const Word *coset, CosetCode *finer,
                      bool (*visit)(void *context, Word *coset), void *context) {
    const Quotient *quotient = code->quotient;
    const uint32_t rows = quotient->group->row_count;
    Row *identity = group_identity(quotient->group);
    const Dealer dealer = {.finer = finer,
                           .blocks = quotient_rows(quotient, quotient->nodes[in_quotient].blocks),
                           .identity = identity,
                           .free_for = NEW_ARRAY(uint32_t, rows),
                           .cell_of = NEW_ARRAY(uint32_t, rows),
                           .coset = NEW_ARRAY(Word, finer->words + 1),
                           .visit = visit,
                           .context = context};
    coset_code_load(code, in_quotient, coset);
    for (uint32_t i = 0, listed = 0; i < rows; i++) {
        dealer.free_for[i] = code->stabiliser->cell_of[code->frame[i]];
        if (finer->is_listed[i])
            dealer.cell_of[listed++] = code->stabiliser->cell_of[finer->by_cell[i]];
    }
    deal_from(&dealer, 0);
    free(identity);
    free(dealer.free_for);
    free(dealer.cell_of);
    free(dealer.coset);
}
