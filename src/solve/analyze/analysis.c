#include "solve/analyze/analysis.h"

#include "base/memory.h"
#include "groebner/matrix_f5/matrix_f5.h"
#include "system/rational.h"
#include "system/read.h"

static sgb_status find_image(sgb_context *context, sgb_system *image, const sgb_system *system)
{
    bool is_faithful = false;
    for (uint32_t prime = INT32_MAX; !is_faithful; prime -= 2) {
        SGB_TRY(sgb_poll(context));
        if (sgb_is_prime(prime)) {
            sgb_system_clear(image);
            SGB_TRY(sgb_system_image(context, image, system, SGB_GF(prime), &is_faithful));
        }
    }
    return SGB_OK;
}

sgb_status sgb_analysis_init(sgb_context *context, sgb_analysis *analysis, const sgb_system *system,
                             const sgb_options *options)
{
    *analysis = (sgb_analysis){.field = system->field, .notes = {.context = context}};
    fmpq_poly_init(&analysis->ehrhart_polynomial);
    sgb_enter_phase(context, SGB_PHASE_PLAN);
    if (sgb_field_is_rational(&system->field)) {
        SGB_TRY(find_image(context, &analysis->image, system));
        system = &analysis->image;
    }
    SGB_TRY(sgb_embedding_init(context, &analysis->embedding, system, &options->embedding));
    SGB_TRY(sgb_make_plan(context, &analysis->plan, &analysis->embedding));
    sgb_describe_plan(&analysis->plan);
    SGB_TRY(sgb_analyze_support(context, analysis));
    SGB_TRY(sgb_analyze_degrees(context, analysis, options->max_degree));
    return sgb_analyze_pivots(context, analysis);
}

bool sgb_analysis_takes_shortcut(const sgb_analysis *analysis)
{
    const size_t support = analysis->embedding.support.count;
    const size_t equations = analysis->embedding.system->count;
    return sgb_shortcut_applies(support, equations);
}

void sgb_analysis_clear(sgb_analysis *analysis)
{
    sgb_plan_clear(&analysis->plan);
    sgb_embedding_clear(&analysis->embedding);
    sgb_system_clear(&analysis->image);
    sgb_free(analysis->degrees);
    sgb_free(analysis->shapes);
    sgb_text_clear(&analysis->notes);
    sgb_groups_clear(&analysis->groups);
    sgb_polytope_clear(&analysis->product);
    sgb_polytope_clear(&analysis->hull);
    fmpz_clear(&analysis->mixed_volume);
    fmpq_poly_clear(&analysis->ehrhart_polynomial);
    fmpz_poly_clear(&analysis->froberg_series);
    fmpz_poly_clear(&analysis->rows);
    fmpz_poly_clear(&analysis->columns);
    fmpz_poly_clear(&analysis->coranks);
    *analysis = (sgb_analysis){0};
}
