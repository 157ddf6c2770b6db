#include "query/syntax/comparison.h"

#include "query/syntax/formula_text.h"
#include "query/syntax/names.h"
#include "task/size_limits.h"
#include "task/state.h"
#include "task/vocabulary.h"

bool comparison_is_next(const Scanner *scanner) {
    Scanner ahead = *scanner;
    const uint32_t relation = scan_head(&ahead, RELATION_SYMBOLS, COUNT_OF(RELATION_SYMBOLS));
    const Vocabulary *names = scanner->task->vocabulary;
    if (relation == NO_ID || !names->function_count)
        return false;
    return ahead.at[strcspn(ahead.at, "()")] == '(' ||
           !symbols_have(names->predicates, names->predicate_count, RELATION_SYMBOLS[relation]);
}

static const Quantity *keep(StateTest *result, Quantity quantity) {
    return arena_copy(&result->arena, &quantity, 1, sizeof quantity);
}

static const Quantity *scan_quantity(Scanner *scanner, StateTest *result, uint32_t depth);

/* As in PDDL, + and * take any number of parts, and - may take one. */
static const Quantity *scan_operands(Scanner *scanner, Arithmetic operation, StateTest *result,
                                     uint32_t depth) {
    text_printf(&result->text, "(%s", ARITHMETIC_SYMBOLS[operation]);
    const Quantity *left = scan_quantity(scanner, result, depth);
    if (left && operation == ARITHMETIC_SUBTRACT && *scanner->at == ')') {
        const Quantity *zero = keep(result, (Quantity){.number = rational_of(0)});
        return keep(result, (Quantity){QUANTITY_ARITHMETIC, .operation = operation, .left = zero,
                                       .right = left});
    }
    do {
        const Quantity *right = left ? scan_quantity(scanner, result, depth++) : NULL;
        if (!right)
            return NULL;
        left = keep(result, (Quantity){QUANTITY_ARITHMETIC, .operation = operation, .left = left,
                                       .right = right});
    } while (*scanner->at != ')' &&
             (operation == ARITHMETIC_ADD || operation == ARITHMETIC_MULTIPLY));
    return left;
}

static bool scan_closing(Scanner *scanner, StateTest *result) {
    text_append(&result->text, ")");
    return scan_symbol(scanner, ")") || SCAN_FAIL(scanner, scanner->at, "expected )");
}

static const Quantity *scan_leaf(Scanner *scanner, StateTest *result) {
    const Task *task = scanner->task;
    Scanner ahead = *scanner;
    const Span word = scan_name(&ahead);
    Quantity leaf = {0};
    if (rational_parse(task->rationals, word.start, word.length, &leaf.number)) {
        if (!leaf.number) {
            scan_error(scanner, word.start, "this number is beyond the limit of %d digits",
                       LIMIT_DIGITS);
            return NULL;
        }
        *scanner = ahead;
        rational_write(task->rationals, leaf.number, &result->text);
        return keep(result, leaf);
    }
    if (!word.length && *scanner->at != '(') {
        scan_error(scanner, word.start, "expected a number or a function such as (fuel truck)");
        return NULL;
    }
    if (!scan_function(scanner, &leaf, &result->text))
        return NULL;
    result->reads_state |= leaf.kind == QUANTITY_FLUENT;
    return keep(result, leaf);
}

static const Quantity *scan_quantity(Scanner *scanner, StateTest *result, uint32_t depth) {
    if (depth == LIMIT_NESTING) {
        scan_error(scanner, scanner->at, "operations are nested deeper than the limit of %d",
                   LIMIT_NESTING);
        scanner->error->kind = ERROR_SIZE;
        return NULL;
    }
    text_append(&result->text, " ");
    const uint32_t operation = scan_head(scanner, ARITHMETIC_SYMBOLS, COUNT_OF(ARITHMETIC_SYMBOLS));
    if (operation == NO_ID)
        return scan_leaf(scanner, result);
    const Quantity *quantity = scan_operands(scanner, operation, result, depth + 1);
    return quantity && scan_closing(scanner, result) ? quantity : NULL;
}

bool scan_comparison(Scanner *scanner, AtomSet *atoms) {
    const Task *task = scanner->task;
    *atoms = atom_set_of_test(task);
    StateTest *result = atoms->test;
    Comparison *comparison = &result->comparison;
    comparison->relation = scan_head(scanner, RELATION_SYMBOLS, COUNT_OF(RELATION_SYMBOLS));
    text_printf(&result->text, "(%s", RELATION_SYMBOLS[comparison->relation]);
    comparison->left = scan_quantity(scanner, result, 0);
    comparison->right = comparison->left ? scan_quantity(scanner, result, 0) : NULL;
    if (!comparison->right || !scan_closing(scanner, result))
        return false;
    atoms->always_true =
        !result->reads_state && comparison_holds(task, comparison, task->initial_state);
    return true;
}

AtomSet comparison_atoms(const Task *task, const Comparison *comparison) {
    const AtomSet atoms = atom_set_of_test(task);
    atoms.test->comparison = *comparison;
    comparison_write(task, comparison, SIZE_MAX, &atoms.test->text);
    return atoms;
}
