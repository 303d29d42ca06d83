/* The one loop that runs algorithms. Each turn goes to the entrant whose work, spent and foreseen,
 * is least for its share, and each relaxation goes to the stopping test. Turns are measured in
 * counted work, so they are the same on every run, thread count and rank count. */
#ifndef SGB_GROEBNER_RUN_RACE_H
#define SGB_GROEBNER_RUN_RACE_H

#include "groebner/run/runner.h"
#include "runtime/ranks.h"

/* What the stopping test makes of a relaxation. All zeros declines it. */
typedef struct sgb_ruling {
    bool is_accepted;
    double wanted;     /* if positive, the test is put off until it is allowed this much work */
    bool is_shapeless; /* no form generates the relaxation: a test that resumes need not look again
                        */
    bool needs_classical; /* the test has failed with SGB_LIMIT, as it would on any later relaxation
                           */
} sgb_ruling;

/* Whether a costly step of a stopping test has to be put off, if it is allowed so much work. */
static inline bool sgb_ruling_postpones(sgb_ruling *ruling, double cost, double work)
{
    ruling->wanted = cost > work ? cost : 0;
    return ruling->wanted > 0;
}

/* `ruling` comes as the last call on the same relaxation has left it, with nothing wanted. */
typedef struct sgb_stop_test {
    sgb_status (*decide)(void *state, const sgb_quotient *relaxation, double work,
                         sgb_ruling *ruling);
    void *state;
} sgb_stop_test;

typedef enum sgb_standing {
    SGB_ABSENT_FROM_RACE,
    SGB_RUNNING,
    SGB_CROWDED_OUT, /* it ran out of memory beside others, and starts again once they are out */
    SGB_OUT,
} sgb_standing;

typedef struct sgb_entrant {
    const char *name;
    sgb_runner run;
    sgb_stop_test stop;  /* if the run offers relaxations */
    double share;        /* it gets work in proportion to this, which is positive */
    double predicted;    /* its whole work, if that is known: the others get their shares first */
    sgb_company company; /* whether ranks take its turns together */
    bool can_restart;    /* after `release` its next turn starts afresh */

    /* The rest is the race's, and starts as zero. */
    sgb_standing standing;
    size_t turns;
    double work;  /* that it has done */
    double spent; /* that it is charged: each turn at its forecast at least */
    sgb_yield yield;
    sgb_ruling ruling; /* on its last relaxation */
} sgb_entrant;

enum {
    SGB_MAX_ENTRANTS = 4
};

/* Set the runtime, and leave the rest zero. */
typedef struct sgb_race {
    sgb_runtime *runtime;
    sgb_entrant entrants[SGB_MAX_ENTRANTS]; /* a tie goes to the earlier */
    const sgb_entrant *winner;              /* it is done, or its relaxation was accepted */

    /* Why the earliest entrant that is out has failed. */
    const sgb_entrant *failed;
    sgb_status failure;
    char message[sizeof((sgb_context){0}).message];
} sgb_race;

/* Puts an entrant in a place, where it replaces any other. The race then owns its run. */
void sgb_race_enter(sgb_race *race, size_t place, sgb_entrant entrant);

/* Takes the entrant in this place out of the race, and releases its run. */
void sgb_race_withdraw(sgb_race *race, size_t place);
void sgb_race_clear(sgb_race *race);

/* The work that an entrant will have been charged after its next step. */
double sgb_entrant_outlay(const sgb_entrant *entrant);

/* Gives one turn. An entrant that meets a limit, in its own step or in the stopping test, drops
 * out, and so does one whose step would pass the allowance of optional work. Once one has won, the
 * others are released. If none is left, this fails as the earliest of them did. Shares and
 * predictions may be changed between turns. */
sgb_status sgb_race_turn(sgb_race *race);

/* Gives turns until there is a winner. */
sgb_status sgb_race_finish(sgb_race *race);

/* Advances one run until the stopping test accepts a relaxation, and clears it. */
sgb_status sgb_run_alone(sgb_runtime *runtime, sgb_runner *run, sgb_stop_test stop);

#endif
