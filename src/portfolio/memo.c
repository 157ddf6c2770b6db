#include "portfolio/memo.h"

#include <string.h>

enum { MOST_ANSWERS = 64, MOST_BYTES = 16 << 20 };

static Verdicts verdicts_copy(const Verdicts *verdicts) {
    Verdicts copy = verdicts_new(verdicts->range);
    const size_t words = bitset_words(verdicts->range.count);
    copy.any_plan = verdicts->any_plan;
    bitset_unite(copy.brave, verdicts->brave, words);
    bitset_unite(copy.cautious, verdicts->cautious, words);
    return copy;
}

static void forget_oldest(Memo *memo) {
    free(memo->recent.items[0].key);
    verdicts_free(&memo->recent.items[0].verdicts);
    VECTOR_REMOVE(memo->recent, 0);
}

static size_t bytes_of(const Verdicts *verdicts) {
    return 2 * bitset_words(verdicts->range.count) * sizeof(Word);
}

static size_t bytes_held(const Memo *memo) {
    size_t bytes = 0;
    VECTOR_EACH (answer, memo->recent)
        bytes += strlen(answer->key) + bytes_of(&answer->verdicts);
    return bytes;
}

static size_t find(const Memo *memo, const char *key, AtomKind kind) {
    for (size_t i = 0; i < memo->recent.count; i++) {
        const Recollection *answer = &memo->recent.items[i];
        const AtomKind kept = answer->verdicts.range.kind;
        if (kept.facts == kind.facts && kept.timed == kind.timed && strcmp(answer->key, key) == 0)
            return i;
    }
    return SIZE_MAX;
}

bool memo_recall(Memo *memo, PlanScope scope, AtomKind kind, Verdicts *verdicts, Engine *engine) {
    char *key = scope_key(scope);
    const size_t position = find(memo, key, kind);
    free(key);
    if (position == SIZE_MAX)
        return false;
    const Recollection answer = memo->recent.items[position];
    VECTOR_REMOVE(memo->recent, position);
    VECTOR_PUSH(memo->recent, answer);
    *verdicts = verdicts_copy(&answer.verdicts);
    *engine = answer.engine;
    return true;
}

void memo_keep(Memo *memo, PlanScope scope, const Verdicts *verdicts, Engine engine) {
    if (bytes_of(verdicts) > MOST_BYTES)
        return;
    VECTOR_PUSH(memo->recent, (Recollection){scope_key(scope), engine, verdicts_copy(verdicts)});
    while (memo->recent.count > MOST_ANSWERS || bytes_held(memo) > MOST_BYTES)
        forget_oldest(memo);
}

void memo_free(Memo *memo) {
    while (memo->recent.count)
        forget_oldest(memo);
    VECTOR_FREE(memo->recent);
}
