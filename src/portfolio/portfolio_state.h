/* The inside of a reasoner, shared by the files that implement it. */
#pragma once

#include "portfolio/memo.h"
#include "portfolio/race.h"
#include "portfolio/subsets.h"

/* The compiler outgrew a limit at this horizon, and so would at any longer one. */
typedef struct {
    Error cause; /* ERROR_NONE if it never has */
    uint32_t horizon;
} Defeat;

struct Portfolio {
    Engine engine, answerer;
    Racers racers;
    bool sat_won_last, compiler_benched;

    bool shortest_known, solvable;
    uint32_t shortest;
    Engine shortest_finder;

    Circuit *circuit;
    Subsets subsets;
    char *hard_scope; /* NULL, or the key of a scope that SAT answered before its set was made */
    Memo memo;
    mpz_t *by_length; /* from compiler_count, or NULL */
    uint32_t counted_horizon;
    Defeat shortest_defeat, circuit_defeat, count_defeat;
};

/* Something that both engines can answer. by_sat is called again after each interruption. */
typedef struct {
    PlanScope scope;
    bool (*by_sat)(SatEngine *sat, PlanScope scope, void *answer, Budget *budget, Error *error);
    bool (*by_circuit)(PlanSet *set, PlanScope scope, void *answer, Budget *budget, Error *error);
    void *answer;
    bool longer_circuit_serves; /* by_circuit leaves out the plans past the scope's horizon */
} Question;

typedef struct {
    bool solvable;
    uint32_t length;
} Shortest;

/* What the two sides of a race read and write. No field is written by both. */
typedef struct {
    uint32_t horizon;
    Portfolio *portfolio;
    const Question *question;
    Circuit *circuit;
    mpz_t *by_length;
    Word *usable;
    Shortest by_compiler, by_sat;
} Job;

MUST_CHECK bool job_compile(Compiler *compiler, void *job, Budget *budget, Error *error);
/* A race over a Job, in which either engine's result will do, between the engines that are allowed.
 */
MUST_CHECK bool portfolio_race(Portfolio *portfolio, Race *race, Defeat *defeat, Budget *budget,
                               Error *error);
/* There is one circuit at a time, so that the next has all the memory. */
void portfolio_make_room(Portfolio *portfolio, uint32_t horizon);

MUST_CHECK bool portfolio_ask(Portfolio *portfolio, const Question *question, Budget *budget,
                              Error *error);
/* SAT has proved that plans within the horizon have only these operators. */
void portfolio_restrict(Portfolio *portfolio, uint32_t horizon, const Word *operators);
