/* From the top stage of a module to a relaxation. */
#ifndef SGB_GROEBNER_WALK_OFFER_H
#define SGB_GROEBNER_WALK_OFFER_H

#include "groebner/walk/module/module.h"
#include "quotient/closure.h"

typedef struct sgb_offer {
    sgb_module *module;
    const uint32_t *generators; /* of the ring, per variable of the module but h */

    /* The ring, the coordinates in the top stage, and any pencils besides the module's own. */
    sgb_graded_relaxation relaxation;

    bool module_acts; /* every variable of the module does */
    bool *acting;     /* if not NULL: whether each of the other pencils does */

    /* What the relaxation refers to. */
    bool *acts;
    sgb_residue *cheap_form;
    sgb_matrix *maps;
    size_t map_count;
} sgb_offer;

/* Initialises `quotient` to the relaxation that the stage gives, if any. The offer and the stage
 * outlive it. Where h is one to one and onto, maps are only made when they are asked for. */
sgb_status sgb_offer_stage(sgb_runtime *runtime, sgb_quotient *quotient, sgb_offer *offer);
void sgb_offer_clear(sgb_offer *offer);

/* For how many of the last steps h has been one to one and onto, up to the heaviest weight. */
uint32_t sgb_steps_at_rest(const sgb_module *module);

#endif
