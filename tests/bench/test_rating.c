#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "bench/output.h"
#include "bench/rating/energy.h"
#include "bench/rating/summary.h"
#include "helpers/scratch.h"
#include "kernels/table.h"

enum {
    TRIES = 10
};

/* A class of a few milliseconds, with 1260 columns. */
static const sgb_rating_class tiny = {"tiny", 5, 3, 0};

/* Published ratings rest on these. */
static void the_classes_never_change(void **state)
{
    (void)state;
    static const uint64_t columns[] = {15015,  28665,  55055,  110160,
                                       218025, 440895, 877800, 1794000};
    static const uint32_t equations[] = {50, 66, 90, 123, 169, 236, 327, 459};
    for (size_t i = 0; i < SGB_COUNT_OF(columns); i++) {
        assert_int_equal(sgb_class_at(i)->name[0], 'A' + i);
        assert_int_equal(sgb_class_columns(sgb_class_at(i)), columns[i]);
        assert_int_equal(sgb_class_equations(sgb_class_at(i)), equations[i]);
    }
    assert_int_equal(sgb_class_operations(sgb_class_at(0)), 169256756418);
    assert_int_equal(sgb_class_operations(sgb_class_at(7)), 288693709200000000);
}

static const sgb_product_kernel *right_kernel;
static size_t bands, spoilt_band;

/* Gets one entry of one band wrong. */
static void spoil_band(const sgb_field *field, const sgb_dense *c, sgb_update update,
                       const void *left, const void *right, size_t depth)
{
    right_kernel->multiply_band(field, c, update, left, right, depth);
    if (++bands == spoilt_band) {
        void *row = sgb_dense_row(c, 0);
        sgb_row_set(field, row, c->columns - 1, sgb_row_get(field, row, c->columns - 1) == 0);
    }
}

/* Returns the line of the rating. */
static const char *rate(sgb_text *text, size_t band)
{
    sgb_context *context = text->context;
    SGB_SCOPED(sgb_rating_input) input = {0};
    SGB_SCOPED(sgb_runtime) runtime = {0};
    assert_ok(context, sgb_rating_input_init(context, &input, &tiny, 1));
    assert_ok(context, sgb_runtime_init(&runtime, context, &input.system.field,
                                        &(sgb_runtime_options){.threads = 1}));
    right_kernel = runtime.field.kernels->product;
    sgb_product_kernel kernel = *right_kernel;
    kernel.multiply_band = spoil_band;
    sgb_kernels kernels = *runtime.field.kernels;
    kernels.product = &kernel;
    runtime.field.kernels = &kernels;
    bands = 0;
    spoilt_band = band;

    sgb_rating_run run;
    assert_ok(context, sgb_run_rating(&runtime, &run, &input, 1));
    json_auto_t *machine = json_pack("{ssssss}", "version", "", "commit", "", "compiler", "");
    sgb_write_rating(text, &(sgb_rating_summary){machine, .size = &tiny, .run = &run});
    assert_ok(context, text->status);
    return strstr(text->data, "Class tiny: ");
}

static void one_wrong_entry_makes_a_run_invalid(void **state)
{
    SGB_SCOPED(sgb_text) right = {.context = *state};
    assert_non_null(strstr(rate(&right, 0), ", VALID\n"));
    const size_t all = bands;
    size_t caught = 0;
    for (size_t i = 1; i <= TRIES; i++) {
        SGB_SCOPED(sgb_text) wrong = {.context = *state};
        caught += strstr(rate(&wrong, all * i / (TRIES + 1)), ", INVALID\n") != NULL;
    }
    /* About one entry in twelve is never read again. */
    assert_in_range(caught, TRIES / 2, TRIES);
}

static void only_the_planted_point_from_the_whole_matrix_passes(void **state)
{
    sgb_context *context = *state;
    SGB_SCOPED(sgb_rating_input) input = {0};
    assert_ok(context, sgb_rating_input_init(context, &input, &tiny, 1));
    sgb_residue point[8];
    memcpy(point, input.planted, sizeof point);
    const sgb_answer answer = {SGB_FINITELY_MANY, SGB_MATRIX_F5, .listed = 1, .points = point};
    assert_ok(context, sgb_record_step(context, (sgb_step){.degree = 1}));
    assert_int_equal(sgb_verify_rating(context, &input, &answer), SGB_FAILED);
    assert_ok(context, sgb_record_step(context, (sgb_step){.columns = 1259, .rank = 1258}));
    assert_int_equal(sgb_verify_rating(context, &input, &answer), SGB_FAILED);
    context->journal.steps[1] = (sgb_step){.columns = 1260, .rank = 1259};
    assert_ok(context, sgb_verify_rating(context, &input, &answer));
    point[7] ^= 1;
    assert_int_equal(sgb_verify_rating(context, &input, &answer), SGB_FAILED);
    input.planted[7] ^= 1;
    assert_int_equal(sgb_verify_rating(context, &input, &answer), SGB_FAILED);
}

static void set(sgb_context *context, const char *zone, const char *name, const char *value)
{
    char path[128];
    snprintf(path, sizeof path, "sys/class/powercap/intel-rapl%s", zone);
    mkdir(path, 0700);
    snprintf(path, sizeof path, "sys/class/powercap/intel-rapl%s/%s", zone, name);
    assert_ok(context, sgb_write_file(context, path, value, strlen(value)));
}

static void energy_counts_packages_and_memory_once_across_a_wrap(void **state)
{
    static const char *const zones[][4] = {{":0", "package-0\n", "1000000\n", "4000000\n"},
                                           {":0:0", "core\n", "0\n", "2000000\n"},
                                           {":0:1", "dram\n", "0\n", "500000\n"},
                                           {":1", "package-1\n", "9000000\n", "1000000\n"},
                                           {":2", "psys\n", "0\n", "8000000\n"},
                                           {"-mmio:0", "package-0\n", "0\n", "3000000\n"}};
    sgb_context *context = *state;
    SGB_SCOPED(sgb_energy_meter) absent = {0};
    assert_ok(context, sgb_energy_meter_start(context, &absent, "."));
    assert_true(isnan(sgb_energy_meter_stop(&absent)));

    assert_true(mkdir("sys", 0700) == 0 && mkdir("sys/class", 0700) == 0 &&
                mkdir("sys/class/powercap", 0700) == 0);
    for (size_t i = 0; i < SGB_COUNT_OF(zones); i++) {
        set(context, zones[i][0], "name", zones[i][1]);
        set(context, zones[i][0], "max_energy_range_uj", "10000000\n");
        set(context, zones[i][0], "energy_uj", zones[i][2]);
    }
    SGB_SCOPED(sgb_energy_meter) meter = {0};
    assert_ok(context, sgb_energy_meter_start(context, &meter, "."));
    for (size_t i = 0; i < SGB_COUNT_OF(zones); i++) {
        set(context, zones[i][0], "energy_uj", zones[i][3]);
    }
    assert_true(fabs(sgb_energy_meter_stop(&meter) - 5.5) < 1e-9);

    /* A sum that lacks one package would flatter the machine. */
    SGB_SCOPED(sgb_energy_meter) partial = {0};
    assert_ok(context, sgb_energy_meter_start(context, &partial, "."));
    set(context, ":0", "energy_uj", "5000000\n");
    set(context, ":1", "energy_uj", "");
    assert_true(isnan(sgb_energy_meter_stop(&partial)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_classes_never_change),
        context_test(one_wrong_entry_makes_a_run_invalid),
        context_test(only_the_planted_point_from_the_whole_matrix_passes),
        scratch_test(energy_counts_packages_and_memory_once_across_a_wrap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
