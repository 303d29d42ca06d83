/* From the top stage of a module to the stopping test. */
#ifndef SGB_GROEBNER_WALK_OFFER_H
#define SGB_GROEBNER_WALK_OFFER_H

#include "groebner/walk/module/module.h"
#include "quotient/closure.h"

typedef struct sgb_offer {
    sgb_module *module;
    const uint32_t *generators; /* of the ring, per variable of the module but h */

    /* The ring, the coordinates in the top stage, and any pencils besides the module's own. */
    sgb_graded_relaxation relaxation;

    bool accepted;
    bool module_acts; /* every variable of the module did */
    bool *acting;     /* if not NULL: whether each of the other pencils did */
} sgb_offer;

/* Offers the relaxation that the stage gives, if any. Where h is one to one and onto, only the
 * maps that the stopping test asks for are made. */
sgb_status sgb_offer_stage(sgb_runtime *runtime, sgb_offer *offer, const sgb_stop_test *stop);

/* For how many of the last steps h has been one to one and onto, up to the heaviest weight. */
uint32_t sgb_steps_at_rest(const sgb_module *module);

#endif
