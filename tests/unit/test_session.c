/* What the prompt and the screen use beyond the commands themselves. */
#include "command/call.h"
#include "command/render/page.h"
#include "read/bundled.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static Budget unlimited;

static int open_talk(void **state) {
    Error error = {0};
    Example talk = {0};
    Session *session;
    budget_init(&unlimited, NULL, 0, 0);
    assert_true(example_find("talk", &talk, &error));
    const Settings settings = {.first_path = talk.domain_path,
                               .second_path = talk.problem_path,
                               .horizon = {.kind = HORIZON_FIXED, .amount = 4}};
    assert_true(session_open(&settings, NULL, &unlimited, &session, &error));
    example_free(&talk);
    *state = session;
    return 0;
}

static int close_talk(void **state) {
    session_free(*state);
    return 0;
}

/* ---- Requests ---- */

static void an_impatient_request_does_not_compile_for_a_count(void **state) {
    const Request request = {.budget = &unlimited, .impatient = true};
    Outcome outcome = command_run(*state, "count", &request);
    assert_true(true_at(outcome.result, "pending"));
    assert_null(json_object_get(outcome.result, "count"));
    assert_int_equal(session_circuit_status(*state), CIRCUIT_PENDING);
    outcome_free(&outcome);

    assert_true(session_work_ahead(*state, true, &unlimited, &outcome.error));
    outcome = command_run(*state, "count", &request);
    assert_string_equal(string_at(outcome.result, "count"), "2");
    outcome_free(&outcome);
}

static void a_request_can_leave_the_compiler_out(void **state) {
    Outcome outcome =
        command_run(*state, "facets", &(Request){.budget = &unlimited, .no_compiling = true});
    assert_int_equal(number_at(outcome.result, "facet_count"), 2);
    assert_int_equal(session_circuit_status(*state), CIRCUIT_PENDING);
    outcome_free(&outcome);
}

static void a_cancelled_change_leaves_the_route(void **state) {
    Budget cancelled;
    budget_init(&cancelled, NULL, 0, 0);
    budget_cancel(&cancelled);
    Outcome outcome = command_run(*state, "require (ready)", &(Request){.budget = &cancelled});
    assert_int_equal(outcome.error.kind, ERROR_CANCELLED);
    assert_false(outcome.changed);
    assert_int_equal(space_route(session_space(*state))->count, 0);
    outcome_free(&outcome);

    outcome = command_run(*state, "require (ready)", &(Request){.budget = &unlimited});
    assert_true(outcome.changed);
    outcome_free(&outcome);
}

static void a_cancelled_wait_for_the_circuit_is_not_used_up(void **state) {
    const PlanScope scope = {.horizon = 4};
    Budget cancelled;
    budget_init(&cancelled, NULL, 0, 0);
    budget_cancel(&cancelled);
    Portfolio *portfolio = space_portfolio(session_space(*state));
    assert_null(portfolio_view_soon(portfolio, scope, EFFORT_WAIT, &cancelled));
    assert_non_null(portfolio_view_soon(portfolio, scope, EFFORT_WAIT, &unlimited));
}

static void listing_plans_reports_its_own_progress(void **state) {
    Outcome outcome = command_run(*state, "plans all", &(Request){.budget = &unlimited});
    char progress[PROGRESS_LENGTH];
    budget_progress(&unlimited, progress);
    assert_non_null(strstr(progress, "listing plans"));
    outcome_free(&outcome);
}

static void plans_that_were_kept_read_like_those_that_were_printed(void **state) {
    char *printed;
    size_t length;
    const Printer printer = {.out = open_memstream(&printed, &length)};
    Outcome streamed =
        command_run(*state, "plans all", &(Request){.budget = &unlimited, .printer = &printer});
    fclose(printer.out);
    assert_int_equal(json_array_size(json_object_get(streamed.result, "plans")), 0);
    Outcome kept = command_run(*state, "plans all", &(Request){.budget = &unlimited});
    Text text = {0};
    command_render(kept.result, (Style){0}, &text);
    assert_string_equal(text_string(&text), printed);
    assert_non_null(strstr(printed, "Plan 2 (4 steps)"));
    text_free(&text);
    free(printed);
    outcome_free(&streamed);
    outcome_free(&kept);
}

static void completion_knows_what_belongs_where(void **state) {
    /* The part before `|` is kept, and the candidates replace the rest. */
    static const char *const CASES[][2] = {
        {"|RE", "reach redo reload repair require reset "},
        {"facets |--t", "--timed "},
        {"significance --sort |s", "share significance "},
        {"export |d", "d4 dot "},
        {"assert |", "cheapest count facets fastest invariant probability shortest "},
        {"assert count |(g", "(get-ready) (give-talk) (go-to-aaai) "},
        {"help |land", "landmark landmarks "},
        {"count (sleep) & !|(at", "(at-aaai) (at-home) "},
        {"count (sleep) |b", "before "},
        {"count (ready)@|", "end "},
        {"count |u", "uses "},
        {"count uses |g", "get-ready give-talk go-to-aaai "},
        {"uses --minimal |(at", ""},
        {"count fact:|(g", ""},
        {"facets |(at", ""},
        {"facets --facts |re", "(ready) "},
        {"step (wake-up) |s", "(sleep) "},
        {"export cnf |/de", "/dev/ "},
        {"count ; |(g", ""},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const size_t kept = strcspn(CASES[i][0], "|");
        char *line = text_format("%.*s%s", (int)kept, CASES[i][0], CASES[i][0] + kept + 1);
        Completions completions = command_complete(space_task(session_space(*state)), line);
        Text words = {0};
        VECTOR_EACH (word, completions.words)
            text_printf(&words, "%s ", *word);
        assert_string_equal(text_string(&words), CASES[i][1]);
        assert_true(!words.count || completions.start == kept);
        text_free(&words);
        strings_free(&completions.words);
        free(line);
    }
}

static void every_way_to_a_file_is_known(void **state) {
    (void)state;
    static const char *const WITH_FILE[] = {
        "save x",
        "CHECK\tx",
        "links x",
        "export dot x",
        "plans --out=x",
        "cheapest --out \"(x)\"",
        "repair --accept x",
        "repair --allow='x'",
        "repair --reject (a) --reject x",
        "repair --apply 1",
        "repair --undo",
    };
    static const char *const WITHOUT[] = {"repair 2", "repair --reject \"(a) (b)\"", "links",
                                          "count ; --out x"};
    Error error = {0};
    for (size_t i = 0; i < COUNT_OF(WITH_FILE); i++) {
        assert_false(command_check_fileless(WITH_FILE[i], &error));
        assert_non_null(strstr(error.message, "takes a file"));
    }
    error_clear(&error);
    for (size_t i = 0; i < COUNT_OF(WITHOUT); i++)
        assert_true(command_check_fileless(WITHOUT[i], &error));
    const Command *command;
    for (size_t i = 0; (command = command_at(i)); i++)
        if (command->usage && (strstr(command->usage, "FILE") || strstr(command->usage, "PLAN")))
            assert_int_equal(command->argument, ARGUMENT_FILE);
}

static void rounding_never_claims_too_much(void **state) {
    (void)state;
    assert_string_equal(count_phrase("999999999999").text, "999999999999");
    assert_string_equal(count_phrase("9996000000000").text, "1.00e13");
    assert_string_equal(plans_phrase("1234500000000").text, "about 1.23e12 plans");
    assert_string_equal(percent_phrase(0.99999).text, ">99.9%");
    assert_string_equal(percent_phrase(1e-30).text, "<0.1%");
}

#define WITH_TALK(test) cmocka_unit_test_setup_teardown(test, open_talk, close_talk)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_TALK(an_impatient_request_does_not_compile_for_a_count),
        WITH_TALK(a_request_can_leave_the_compiler_out),
        WITH_TALK(a_cancelled_change_leaves_the_route),
        WITH_TALK(a_cancelled_wait_for_the_circuit_is_not_used_up),
        WITH_TALK(listing_plans_reports_its_own_progress),
        WITH_TALK(plans_that_were_kept_read_like_those_that_were_printed),
        WITH_TALK(completion_knows_what_belongs_where),
        cmocka_unit_test(every_way_to_a_file_is_known),
        cmocka_unit_test(rounding_never_claims_too_much),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
