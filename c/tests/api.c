/* The C interface, as engines use it: with bad arguments, many threads, small stacks and odd floating-point modes. */

#define _GNU_SOURCE
#include <fenv.h>
#include <lanenoise.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define EXPECT(truth) ((truth) ? (void)0 : fail(__LINE__, #truth))
#define OK(call) EXPECT((call) == LANENOISE_OK)
#define SAME(a, b, floats) EXPECT(memcmp(a, b, (floats) * sizeof(float)) == 0)

static void fail(int line, const char *what) {
    fprintf(stderr, "line %d: %s\nlast error: %s\n", line, what, lanenoise_last_error());
    exit(1);
}

static const char WORLD[] = "version = 1\noutput = 'world'\n[layers]\n"
                            "land = { noise = 'simplex', seed = 1, frequency = 0.01, octaves = 5 }\n"
                            "rain = { noise = 'cellular', seed = 2, frequency = 0.05, warp = { by = 'land', strength = 9 } }\n"
                            "table = { noise = 'classic', seed = 3, frequency = 0.1 }\n"
                            "tiny = { formula = 'land * 1e-30 * 1e-9' }\n"
                            "world = { formula = 'max(land, rain - 0.5)' }\n";

enum { WIDTH = 19, HEIGHT = 7, N = WIDTH * HEIGHT };
static const size_t SIZE[] = {WIDTH, HEIGHT, 1, 1};
static const int64_t START[] = {-5, 40, 0, 0};
static lanenoise_field *world;

static lanenoise_field *layer(const char *name) {
    lanenoise_field *field;
    OK(lanenoise_field_with_layer(world, name, &field));
    return field;
}

/* Frees the field. `out` gets the values, and then the slopes. */
static void sample(lanenoise_field *field, float *out) {
    size_t length = N * lanenoise_field_outputs(field);
    OK(lanenoise_fill_grid_with_gradient(field, 2, SIZE, START, NULL, NULL, out, length, out + length, 2 * length));
    lanenoise_field_free(field);
}

static void every_way_of_sampling_agrees(const char *const *names, size_t count) {
    const double origin[] = {-5, 80}, step[] = {1, 2}, far[] = {13, 92};
    float want[6 * N], got[6 * N], xs[N], ys[N], ends[4], bounds[4];
    double wide_xs[N], wide_ys[N];
    const float *singles[] = {xs, ys};
    const double *doubles[] = {wide_xs, wide_ys};
    size_t length = count * N;
    lanenoise_field *field;
    OK(lanenoise_field_with_layers(world, names, count, &field));
    for (size_t output = 0; output < count; output++) {
        lanenoise_field *own = layer(names[output]);
        OK(lanenoise_fill_grid_with_gradient(own, 2, SIZE, START, NULL, step, want + output * N, N,
                                             want + length + output * 2 * N, 2 * N));
        lanenoise_field_free(own);
    }
    for (int i = 0; i < N; i++) {
        wide_xs[i] = xs[i] = (float)(i % WIDTH - 5);
        wide_ys[i] = ys[i] = (float)(2 * (i / WIDTH + 40));
    }
#define GIVES(call, floats) (memset(got, 0, sizeof got), OK(call), SAME(got, want, floats))
    GIVES(lanenoise_fill_grid(field, 2, SIZE, NULL, origin, step, got, length), length);
    GIVES(lanenoise_fill_points_float(field, 2, singles, N, got, length), length);
    GIVES(lanenoise_fill_points_double(field, 2, doubles, N, got, length), length);
    GIVES(lanenoise_fill_grid_with_gradient(field, 2, SIZE, START, NULL, step, got, length, got + length, 2 * length), 3 * length);
    GIVES(lanenoise_fill_points_float_with_gradient(field, 2, singles, N, got, length, got + length, 2 * length), 3 * length);
    GIVES(lanenoise_fill_points_double_with_gradient(field, 2, doubles, N, got, length, got + length, 2 * length), 3 * length);
    OK(lanenoise_at(field, 2, origin, got, count));
    OK(lanenoise_at_with_gradient(field, 2, origin, got + 2, count, got + 4, 2 * count));
    OK(lanenoise_range(field, 2, origin, far, ends, 2 * count));
    OK(lanenoise_bounds(field, 2, bounds, 2 * count));
    for (size_t o = 0; o < count; o++) {
        EXPECT(got[o] == want[o * N] && got[2 + o] == want[o * N]);
        EXPECT(got[4 + 2 * o] == want[length + 2 * o * N] && got[5 + 2 * o] == want[length + (2 * o + 1) * N]);
        EXPECT(bounds[2 * o] <= ends[2 * o] && ends[2 * o + 1] <= bounds[2 * o + 1]);
        for (int i = 0; i < N; i++) EXPECT(ends[2 * o] <= want[o * N + i] && want[o * N + i] <= ends[2 * o + 1]);
    }
    lanenoise_field_free(field);
}

static void a_cursor_has_the_grids_values_and_outlives_its_field(void) {
    const double origin[] = {0.5, -3}, step[] = {1, 2};
    const char *names[] = {"world", "land"};
    float want[N], got[N];
    lanenoise_field *land = layer("land"), *both;
    lanenoise_cursor *cursor, *refused = NULL;
    OK(lanenoise_fill_grid(land, 2, SIZE, START, origin, step, want, N));
    OK(lanenoise_cursor_new(land, 2, origin, step, &cursor));
    lanenoise_field_free(land);
    for (int i = 0; i < N; i++) {
        const int64_t index[] = {START[0] + i % WIDTH, START[1] + i / WIDTH};
        OK(lanenoise_cursor_get(cursor, index, &got[i]));
    }
    SAME(got, want, N);

#define REFUSES(words, call) EXPECT((call) == LANENOISE_BAD_ARGUMENT && strstr(lanenoise_last_error(), words))
    REFUSES("cursor is NULL", lanenoise_cursor_get(NULL, START, got));
    REFUSES("index is NULL", lanenoise_cursor_get(cursor, NULL, got));
    REFUSES("out is NULL", lanenoise_cursor_get(cursor, START, NULL));
    REFUSES("dimensions is 5", lanenoise_cursor_new(world, 5, NULL, NULL, &refused));
    OK(lanenoise_field_with_layers(world, names, 2, &both));
    REFUSES("2 outputs", lanenoise_cursor_new(both, 2, NULL, NULL, &refused));
    EXPECT(refused == NULL);
    SAME(got, want, N);
    lanenoise_field_free(both);
    lanenoise_cursor_free(cursor);
    lanenoise_cursor_free(NULL);
}

static void seeds_and_details_replace_and_carry_over(void) {
    lanenoise_field *land = layer("LAND"), *a, *b, *c;
    float own[3 * N], first[3 * N], second[3 * N];
    OK(lanenoise_field_with_seed(land, 7, &a));
    OK(lanenoise_field_with_finest(a, 20, &b));
    sample(land, own);
    sample(a, first);
    EXPECT(memcmp(own, first, sizeof own) != 0);
    sample(b, own);
    EXPECT(memcmp(own, first, sizeof own) != 0);

    OK(lanenoise_field_with_finest(world, 20, &a));
    OK(lanenoise_field_with_seed(a, 1, &b));
    lanenoise_field_free(a);
    OK(lanenoise_field_with_seed(b, 7, &a));
    lanenoise_field_free(b);
    OK(lanenoise_field_with_layer(a, "land", &b));
    lanenoise_field_free(a);
    OK(lanenoise_field_with_finest(b, 0, &c));
    sample(b, second);
    SAME(own, second, 3 * N);
    sample(c, second);
    SAME(first, second, 3 * N);
}

static const char RAMP[] = "version = 1\nparameters = { height = 1 }\nlayers.it.formula = 'x * height'";

static void parameters_and_parts_reach_the_recipe(void) {
    const char recipe[] = "version = 1\nparameters = { sea = 0, tall = 2 }\n"
                          "layers.it = { use = 'ramp.toml', with = { height = 'tall' }, offset = '-sea' }";
    const lanenoise_file part = {.name = "ramp.toml", .data = RAMP, .length = sizeof RAMP - 1};
    const char *const names[] = {"sea", "tall", "see"};
    const double values[] = {1.5, 3, 0}, here[] = {5};
    lanenoise_field *own, *first, *both;
    float value;
    EXPECT(lanenoise_field_new(recipe, strlen(recipe), &own) == LANENOISE_BAD_RECIPE);
    OK(lanenoise_field_new_with_files(recipe, strlen(recipe), &part, 1, &own));
    OK(lanenoise_field_with_parameters(own, names, values, 1, &first));
    OK(lanenoise_field_with_parameters(first, names + 1, values + 1, 1, &both));
    OK(lanenoise_at(both, 1, here, &value, 1));
    EXPECT(value == 13.5f);
    EXPECT(lanenoise_field_with_parameters(own, names, values, 3, &both) && strstr(lanenoise_last_error(), "see"));
    EXPECT(lanenoise_field_with_parameters(own, names, NULL, 1, &both) == LANENOISE_BAD_ARGUMENT);
    lanenoise_field_free(own);
    lanenoise_field_free(first);
    lanenoise_field_free(both);
}

static void images_are_copied_and_checked(void) {
    const char recipe[] = "version = 1\nlayers.it = { image = 'a.png', channel = 'green', span = 10, filter = 'linear' }";
    uint16_t pixels[] = {9, 0, 9, 9, 65535, 9};
    lanenoise_file image = {"a.png", pixels, 6, LANENOISE_UINT16, {2, 1, 0}, 3};
    const double here[] = {2.5, 0};
    lanenoise_field *field;
    float value;
    OK(lanenoise_field_new_with_files(recipe, strlen(recipe), &image, 1, &field));
    pixels[4] = 0;
    OK(lanenoise_at(field, 2, here, &value, 1));
    EXPECT(value == 0.25f);
    lanenoise_field_free(field);
    image.length = 5;
    EXPECT(lanenoise_field_new_with_files(recipe, strlen(recipe), &image, 1, &field) && strstr(lanenoise_last_error(), "a.png"));
    image.kind = 9;
    EXPECT(lanenoise_field_new_with_files(recipe, strlen(recipe), &image, 1, &field) == LANENOISE_BAD_ARGUMENT);
}

static void scattered_points_have_each_layers_values(void) {
    const char recipe[] = "version = 1\noutput = 'all'\nlayers.all.constant = 1\nlayers.east.coordinate = 'x'";
    const char *const names[] = {"all", "east"};
    const double from[] = {-50, 0}, to[] = {50, 100};
    lanenoise_field *field, *both;
    lanenoise_points *points;
    OK(lanenoise_field_new(recipe, strlen(recipe), &field));
    OK(lanenoise_field_with_layers(field, names, 2, &both));
    EXPECT(lanenoise_scatter(field, from, to, 0, 1, &points) && strstr(lanenoise_last_error(), "spacing"));
    EXPECT(lanenoise_scatter(field, from, to, 1e-6, 1, &points) && strstr(lanenoise_last_error(), "memory"));
    OK(lanenoise_scatter(both, from, to, 5, 1, &points));
    EXPECT(points->count > 200 && points->id[0] != points->id[1]);
    for (size_t i = 0; i < points->count; i++)
        EXPECT(points->y[i] >= 0 && points->values[i] == 1 && points->values[points->count + i] == (float)points->x[i]);
    lanenoise_points_free(points);
    lanenoise_points_free(NULL);

    const double spacings[] = {9, 3}, tile[] = {100, 0};
    EXPECT(lanenoise_scatter_kinds(field, from, to, spacings, 2, 1, NULL, &points) && strstr(lanenoise_last_error(), "count"));
    OK(lanenoise_scatter_kinds(both, from, to, spacings, 2, 1, tile, &points));
    size_t later = 0;
    for (size_t i = 0; i < points->count; i++) {
        later += points->kind[i];
        EXPECT(points->values[points->count + i] >= 0);
    }
    EXPECT(later > 20 && later < points->count);
    lanenoise_points_free(points);
    lanenoise_field_free(field);
    lanenoise_field_free(both);
}

static void a_list_is_handed_over_as_text(void) {
    const char recipe[] = "version = 1\nlayers.it.path = { file = 'roads.csv', reach = 60 }", rows[] = "x,y\n0,0\n400,0";
    const lanenoise_file file = {.name = "roads.csv", .data = rows, .length = strlen(rows)};
    const double beside[] = {100, 7};
    lanenoise_field *field;
    float distance;
    OK(lanenoise_field_new_with_files(recipe, strlen(recipe), &file, 1, &field));
    OK(lanenoise_at(field, 2, beside, &distance, 1));
    EXPECT(distance == 7);
    lanenoise_field_free(field);
}

static void rivers_are_listed_downstream(void) {
    const char recipe[] = "version = 1\nlayers.it = { coordinate = 'x', rivers = { size = 9, depth = 5, reach = 40 } }";
    const double from[] = {-20, 0}, to[] = {100, 100};
    lanenoise_field *field;
    lanenoise_lines *found;
    EXPECT(lanenoise_river_lines(world, from, to, &found) && strstr(lanenoise_last_error(), "rivers"));
    OK(lanenoise_field_new(recipe, strlen(recipe), &field));
    OK(lanenoise_river_lines(field, from, to, &found));
    EXPECT(found->count > 0);
    for (const lanenoise_line *line = found->lines; line < found->lines + found->count; line++)
        EXPECT(line->points[2] >= line->points[3 * line->count - 1] && line->widths[line->count - 1] > 0);
    lanenoise_lines_free(found);
    lanenoise_lines_free(NULL);
    lanenoise_field_free(field);
}

/* As tests/exact/geometry.rs works it out. */
static uint32_t mesh_checksum(const lanenoise_mesh *mesh) {
    uint32_t sum = 0, words[6];
    for (size_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        memcpy(words, mesh->positions + 3 * mesh->triangles[corner], 12);
        memcpy(words + 3, mesh->normals + 3 * mesh->triangles[corner], 12);
        for (uint32_t i = 0; i < 6; i++) sum += (i + 1) * words[i];
    }
    return sum;
}

/* The numbers are from tests/golden/geometry.txt. */
static void meshes_and_hits_are_the_golden_ones(void) {
    const char recipe[] = "version = 1\nlayers.it = { noise = 'perlin', seed = 1, frequency = 0.11, octaves = 3, amplitude = 9 }";
    const size_t size[] = {12, 12, 12};
    const int64_t start[] = {-6, -6, -6};
    const double step[] = {0.5, 0.5, 0.5};
    const float max_error = 0.25f;
    uint32_t around[27];
    lanenoise_chunk chunk = {.dimensions = 3, .size = size, .start = start, .step = step};
    lanenoise_ray rays[] = {{{1, 8, 3}, {2, -1, 0.5}, 99, 0.75}, {{0, 99, 0}, {0, 1, 0}, 9, 1}};
    lanenoise_hit hits[2];
    lanenoise_field *own, *coarser;
    lanenoise_mesh *mesh;
    OK(lanenoise_field_new(recipe, strlen(recipe), &own));
    OK(lanenoise_field_with_finest(own, 4, &coarser));
    OK(lanenoise_mesh_new(&mesh));
    const lanenoise_field *levels[] = {own, coarser};
    OK(lanenoise_mesh_chunk(levels, 1, &chunk, mesh));
    EXPECT(mesh_checksum(mesh) == 2045226207u && mesh->corner[2] == -3);
    for (int place = 0; place < 27; place++) around[place] = place % 3 == 2;
    chunk.neighbours = around;
    OK(lanenoise_mesh_chunk(levels, 2, &chunk, mesh));
    EXPECT(mesh_checksum(mesh) == 186827287u);
    chunk.max_error = &max_error;
    EXPECT(lanenoise_mesh_chunk(levels, 2, &chunk, mesh) == LANENOISE_BAD_ARGUMENT && strstr(lanenoise_last_error(), "height map"));
    chunk.dimensions = 2;
    OK(lanenoise_mesh_chunk(levels, 2, &chunk, mesh));
    around[5] = 2;
    EXPECT(lanenoise_mesh_chunk(levels, 2, &chunk, mesh) == LANENOISE_BAD_ARGUMENT && strstr(lanenoise_last_error(), "within 1"));
    EXPECT(lanenoise_mesh_chunk(levels, 2, NULL, mesh) == LANENOISE_BAD_ARGUMENT && mesh_checksum(mesh) == 2942362109u);

    OK(lanenoise_cast_rays(own, LANENOISE_HEIGHTS, rays, 2, hits));
    EXPECT(hits[0].found && hits[0].distance == (double)14.658227729203817 && !hits[1].found);
    rays[1].direction[1] = 0;
    EXPECT(lanenoise_cast_rays(own, LANENOISE_HEIGHTS, rays, 2, hits) == LANENOISE_BAD_ARGUMENT && strstr(lanenoise_last_error(), "ray 1"));
    lanenoise_mesh_free(mesh);
    lanenoise_mesh_free(NULL);
    lanenoise_field_free(own);
    lanenoise_field_free(coarser);
}

static void bad_arguments_are_named_and_write_nothing(void) {
    static float out[3 * N], zeros[3 * N];
    const size_t huge[] = {SIZE_MAX / 2, 3}, long_row[] = {SIZE_MAX / 4}, none[] = {0, 5};
    const int64_t last[] = {INT64_MAX, 0};
    const double here[] = {1, 2, 3, 4}, nowhere[] = {NAN, 0};
    const float *lists[] = {zeros, zeros}, *short_of_one[] = {zeros, NULL}, *overlapping[] = {zeros, out + 1};
    const char *names[] = {"land", NULL};
    lanenoise_field *made = world, *table = layer("table");
#define FAILS(status, words, call) EXPECT((call) == status && strstr(lanenoise_last_error(), words))
#define BAD(words, call) FAILS(LANENOISE_BAD_ARGUMENT, words, call)
    BAD("recipe is NULL", lanenoise_field_new(NULL, 5, &made));
    BAD("out is NULL", lanenoise_field_new(WORLD, strlen(WORLD), NULL));
    BAD("longer than memory", lanenoise_field_new(WORLD, SIZE_MAX, &made));
    FAILS(LANENOISE_BAD_RECIPE, "", lanenoise_field_new(NULL, 0, &made));
    FAILS(LANENOISE_BAD_RECIPE, "line 4", lanenoise_field_new(WORLD, 60, &made));
    FAILS(LANENOISE_BAD_RECIPE, "", lanenoise_field_new(WORLD, sizeof WORLD, &made));
    FAILS(LANENOISE_BAD_RECIPE, "", lanenoise_field_new("\xff\0\x80", 3, &made));
    FAILS(LANENOISE_BAD_RECIPE, "rain", lanenoise_field_with_layer(world, "rian", &made));
    BAD("name is NULL", lanenoise_field_with_layer(world, NULL, &made));
    BAD("UTF-8", lanenoise_field_with_layer(world, "\xff", &made));
    BAD("name is NULL", lanenoise_field_with_layers(world, names, 2, &made));
    BAD("names is NULL", lanenoise_field_with_layers(world, NULL, 2, &made));
    BAD("at least 1", lanenoise_field_with_layers(world, names, 0, &made));
    BAD("field is NULL", lanenoise_field_with_seed(NULL, 1, &made));
    BAD("out is NULL", lanenoise_field_with_seed(world, 1, NULL));
    BAD("finest", lanenoise_field_with_finest(world, -1, &made));
    BAD("field is NULL", lanenoise_fill_grid(NULL, 2, SIZE, NULL, NULL, NULL, out, N));
    BAD("size is NULL", lanenoise_fill_grid(world, 2, NULL, NULL, NULL, NULL, out, N));
    BAD("out is NULL", lanenoise_fill_grid(world, 2, SIZE, NULL, NULL, NULL, NULL, N));
    BAD("not aligned", lanenoise_fill_grid(world, 2, SIZE, NULL, NULL, NULL, (float *)((uintptr_t)out + 1), N));
    BAD("length is 134, but it must be 133", lanenoise_fill_grid(world, 2, SIZE, NULL, NULL, NULL, out, N + 1));
    BAD("length is 0", lanenoise_fill_grid(world, 2, SIZE, NULL, NULL, NULL, out, 0));
    BAD("dimensions is 0", lanenoise_fill_grid(world, 0, SIZE, NULL, NULL, NULL, out, 1));
    BAD("dimensions is 5", lanenoise_fill_grid(world, 5, SIZE, NULL, NULL, NULL, out, N));
    BAD("1 to 3 dimensions", lanenoise_fill_grid(table, 4, SIZE, NULL, NULL, NULL, out, N));
    BAD("overflows", lanenoise_fill_grid(world, 2, huge, NULL, NULL, NULL, out, SIZE_MAX / 2 * 3));
    BAD("longer than memory", lanenoise_fill_grid(world, 1, long_row, NULL, NULL, NULL, out, SIZE_MAX / 4));
    BAD("overflows along x", lanenoise_fill_grid(world, 2, SIZE, last, NULL, NULL, out, N));
    BAD("gradient is NULL", lanenoise_fill_grid_with_gradient(world, 2, SIZE, NULL, NULL, NULL, out, N, NULL, 2 * N));
    BAD("gradient_length", lanenoise_fill_grid_with_gradient(world, 2, SIZE, NULL, NULL, NULL, out, N, out + N, N));
    BAD("overlaps", lanenoise_fill_grid_with_gradient(world, 2, SIZE, NULL, NULL, NULL, out, N, out + N - 1, 2 * N));
    BAD("points is NULL", lanenoise_fill_points_double(world, 2, NULL, N, out, N));
    BAD("points[1] is NULL", lanenoise_fill_points_float(world, 2, short_of_one, N, out, N));
    BAD("overlaps points[1]", lanenoise_fill_points_float(world, 2, overlapping, N, out, N));
    BAD("length", lanenoise_fill_points_float(world, 2, lists, N - 1, out, N));
    BAD("position is NULL", lanenoise_at(world, 2, NULL, out, 1));
    BAD("1 to 3 dimensions", lanenoise_at(table, 4, here, out, 1));
    BAD("1 to 3 dimensions", lanenoise_at_with_gradient(table, 4, here, out, 1, out + 1, 4));
    BAD("must be 2", lanenoise_bounds(world, 2, out, 1));
    BAD("to is NULL", lanenoise_range(world, 2, here, NULL, out, 2));
    BAD("corner", lanenoise_range(world, 2, here, nowhere, out, 2));
    EXPECT(made == world && lanenoise_field_outputs(NULL) == 0);
    SAME(out, zeros, 3 * N);

    OK(lanenoise_fill_grid(world, 2, none, NULL, NULL, NULL, NULL, 0));
    OK(lanenoise_at(world, 2, nowhere, out, 1));
    EXPECT(isnan(out[0]) && strstr(lanenoise_last_error(), "corner"));
    lanenoise_field_free(table);
    lanenoise_field_free(NULL);
}

/* On 32-bit Windows, the stack aligns a double to 4 bytes only. */
static void wide_numbers_may_be_aligned_to_four_bytes(void) {
    static double storage[3][4];
    const double here[] = {3, 4}, *aligned[] = {here, here};
    char *doubles = (char *)storage[0] + 4, *start = (char *)storage[1] + 4, *size = (char *)storage[2] + 4;
    const double *lists[] = {(double *)doubles, (double *)doubles};
    float want[N], got[N];
    memcpy(doubles, here, sizeof here), memcpy(start, START, 16), memcpy(size, SIZE, 2 * sizeof *SIZE);
    OK(lanenoise_fill_grid(world, 2, SIZE, START, here, here, want, N));
    OK(lanenoise_fill_grid(world, 2, (size_t *)size, (int64_t *)start, lists[0], lists[0], got, N));
    SAME(got, want, N);
    OK(lanenoise_fill_points_double(world, 2, aligned, 2, want, 2) | lanenoise_at(world, 2, here, want + 2, 1));
    OK(lanenoise_fill_points_double(world, 2, lists, 2, got, 2) | lanenoise_at(world, 2, lists[0], got + 2, 1));
    OK(lanenoise_range(world, 2, here, here, want + 3, 2) | lanenoise_range(world, 2, lists[0], lists[0], got + 3, 2));
    SAME(got, want, 5);
}

#if defined(__SSE2__)
#include <xmmintrin.h>
#define GET_MODE() _mm_getcsr()
#define SET_MODE(bits) _mm_setcsr(bits)
#define FLUSH 0x8040u
#elif defined(__arm__)
#define GET_MODE() (__builtin_arm_get_fpscr() & ~0xF0000000u)
#define SET_MODE(bits) __builtin_arm_set_fpscr(bits)
#define FLUSH (1u << 24)
#else
#define GET_MODE() __builtin_aarch64_get_fpcr()
#define SET_MODE(bits) __builtin_aarch64_set_fpcr(bits)
#define FLUSH (1u << 24)
#endif

static void any_mode_gives_the_same_bits_and_is_kept(void) {
    const unsigned usual = GET_MODE();
    const double nowhere[] = {INFINITY, NAN};
    float want[3 * N], got[3 * N];
    sample(layer("tiny"), want);
    EXPECT(fpclassify(want[0]) == FP_SUBNORMAL);
    for (int mode = 0; mode < 3; mode++) {
        volatile float small = 1e-30f;
        lanenoise_field *own, *tiny;
        SET_MODE(usual | FLUSH);
        EXPECT(small * 1e-9f == 0);
        if (mode == 1) fesetround(FE_TOWARDZERO);
        if (mode == 2) feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
        const unsigned callers = GET_MODE();
        OK(lanenoise_field_new(WORLD, strlen(WORLD), &own));
        OK(lanenoise_field_with_layer(own, "tiny", &tiny));
        OK(lanenoise_at(own, 2, nowhere, got, 1));
        EXPECT(lanenoise_at(own, 9, nowhere, got, 1) != 0);
        sample(tiny, got);
        lanenoise_field_free(own);
        EXPECT(GET_MODE() == callers);
        fesetenv(FE_DFL_ENV);
        SAME(got, want, 3 * N);
    }
}

/* Runs work on threads whose stacks are 64 KiB, as a job system's smallest are, above a guard that catches an overflow. */
static void on_small_stacks(void *(*work)(void *), void *given, int count) {
    const size_t small = 64 << 10, whole = 256 << 10;
    pthread_t threads[8];
    char *stacks = mmap(NULL, count * whole, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(stacks != MAP_FAILED);
    for (int i = 0; i < count; i++) {
        pthread_attr_t settings;
        EXPECT(!mprotect(stacks + (i + 1) * whole - small, small, PROT_READ | PROT_WRITE));
        EXPECT(!pthread_attr_init(&settings) && !pthread_attr_setstack(&settings, stacks + i * whole, whole));
        EXPECT(!pthread_create(&threads[i], &settings, work, given));
        pthread_attr_destroy(&settings);
    }
    for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
    munmap(stacks, count * whole);
}

static float shared_values[3 * N];

static void *share(void *field) {
    float got[N];
    char own[40];
    EXPECT(!*lanenoise_last_error());
    const size_t mark = 5 + (uintptr_t)own % 1000003;
    snprintf(own, sizeof own, "dimensions is %zu,", mark);
    EXPECT(lanenoise_bounds(field, mark, got, 2) != 0);
    for (int round = 0; round < 200; round++) {
        OK(lanenoise_fill_grid(field, 2, SIZE, START, NULL, NULL, got, N));
        SAME(got, shared_values, N);
    }
    EXPECT(strstr(lanenoise_last_error(), own));
    return NULL;
}

static void threads_share_a_field_but_no_messages(void) {
    lanenoise_field *unused = layer("world");
    sample(layer("world"), shared_values);
    on_small_stacks(share, unused, 8);
    lanenoise_field_free(unused);
}

static void *do_everything(void *recipe) {
    const double here[] = {0.5, 1, 2, 3}, there[] = {9, 9, 9, 9}, *points[] = {here, there, here, there};
    float out[5 * N];
    lanenoise_field *own, *field;
    OK(lanenoise_field_new(recipe, strlen(recipe), &own));
    OK(lanenoise_field_with_finest(own, 1e-9, &field));
    for (size_t d = 1; d <= 4; d++) {
        const size_t length = d == 1 ? WIDTH : N;
        OK(lanenoise_fill_grid(field, d, SIZE, START, NULL, NULL, out, length));
        OK(lanenoise_fill_grid_with_gradient(field, d, SIZE, START, NULL, NULL, out, length, out + N, d * length));
        OK(lanenoise_fill_points_double_with_gradient(field, d, points, 4, out, 4, out + N, d * 4));
        OK(lanenoise_at(field, d, here, out, 1));
        OK(lanenoise_at_with_gradient(field, d, here, out, 1, out + 1, d));
        OK(lanenoise_bounds(field, d, out, 2));
        OK(lanenoise_range(field, d, here, there, out, 2));
    }
    const size_t cells[] = {2, 2, 2};
    const lanenoise_field *const only = field;
    const lanenoise_chunk chunk = {.dimensions = 3, .size = cells, .normals = LANENOISE_NORMALS_FROM_GRADIENT};
    const lanenoise_ray ray = {{0.5, 1, 2}, {1, 1, 1}, 9, 1};
    lanenoise_hit hit;
    lanenoise_mesh *mesh;
    OK(lanenoise_mesh_new(&mesh));
    OK(lanenoise_mesh_chunk(&only, 1, &chunk, mesh));
    OK(lanenoise_cast_rays(field, LANENOISE_DENSITY, &ray, 1, &hit));
    OK(lanenoise_ground(field, 0.5, 2, 0, 9, 1, &hit.distance));
    lanenoise_mesh_free(mesh);
    lanenoise_field_free(own);
    lanenoise_field_free(field);
    return NULL;
}

/* For each kind of step, the longest chain of it that is accepted. */
static void the_deepest_recipes_fit_a_small_stack(void) {
    static const char *const steps[] = {"{ from = 'l%d', shift = 0.5 }", "{ max = ['cells', 'l%d'] }",
                                        "{ from = 'l%d', warp = { by = ['l0'], strength = 1 } }",
                                        "{ from = 'cells', position = ['l%d', 'l0'] }", "{ formula = 'sin(l%d)' }",
                                        "{ noise = 'cellular', seed = 1, lookup = 'l%d' }", "{ from = 'l%d', octaves = 1, fractal = 'ridged' }"};
    static char recipe[1 << 16];
    for (size_t step = 0; step < sizeof steps / sizeof *steps; step++) {
        lanenoise_field *field = NULL, *detailed = NULL;
        for (int depth = 200; !detailed; depth -= 2) {
            EXPECT(depth > 20);
            char *end = recipe + sprintf(recipe, "version = 1\noutput = 'l%d'\n[layers]\n%s\n%s\n", depth,
                                         "l0 = { noise = 'smooth', seed = 1, frequency = 0.1, octaves = 2, fractal = 'eroded' }",
                                         "cells = { noise = 'cellular', seed = 1, feature = 'edge', frequency = 0.1 }");
            for (int i = 0; i < depth; i++) {
                end += sprintf(end, "\nl%d = ", i + 1);
                end += sprintf(end, steps[step], i);
            }
            if (lanenoise_field_new(recipe, strlen(recipe), &field)) continue;
            lanenoise_field_with_finest(field, 1e-9, &detailed);
            lanenoise_field_free(field);
        }
        lanenoise_field_free(detailed);
        on_small_stacks(do_everything, recipe, 1);
    }
}

/* The kernels' frames are the largest, and each generator has its own. */
static void every_generator_fits_a_small_stack(void) {
    static const char *const kinds[] = {"'perlin'", "'value'", "'simplex'", "'smooth'", "'white'", "'cellular'",
                                        "'cellular', feature = 'edge'", "'cellular', distance = 'manhattan'",
                                        "'perlin', fractal = 'eroded'", "'simplex', fractal = 'eroded'"};
    for (size_t i = 0; i < 2 * sizeof kinds / sizeof *kinds; i++) {
        char recipe[200];
        sprintf(recipe, "version = 1\n[layers]\na = { noise = %s, seed = 1, frequency = 0.01, octaves = 2%s }", kinds[i / 2],
                i % 2 ? ", rotate = 30" : "");
        on_small_stacks(do_everything, recipe, 1);
    }
}

/* Eight parts deep, the last of which is this one. */
static void *use_parts(void *last) {
    char texts[8][50], names[8][2];
    lanenoise_file parts[8];
    lanenoise_field *field = NULL;
    for (int i = 0; i < 8; i++) {
        sprintf(names[i], "%d", i);
        sprintf(texts[i], "version = 1\nlayers.it.use = '%d'", i);
    }
    for (int i = 0; i < 8; i++) {
        const char *text = i < 7 ? texts[i + 1] : (const char *)last;
        parts[i] = (lanenoise_file){.name = names[i], .data = text, .length = strlen(text)};
    }
    EXPECT((lanenoise_field_new_with_files(texts[0], strlen(texts[0]), parts, 8, &field) == LANENOISE_OK) == (last == RAMP));
    lanenoise_field_free(field);
    return NULL;
}

static void parts_and_tables_fit_a_small_stack(void) {
    on_small_stacks(use_parts, (void *)RAMP, 1);
    on_small_stacks(use_parts, "version = { a = { a = { a = { a = { a = { a = { a = { a = { a = 1 } } } } } } } } }", 1);
    on_small_stacks(do_everything, "version = 1\nlayers.it.nearest = { by = ['x', 'y'], blend = 9, "
                                   "points = [[0, 0, 'z'], [1, 1, 2], [0, 1, 3]] }", 1);
    /* As many programs within each other as there may be, around the largest frames. */
    on_small_stacks(do_everything, "version = 1\noutput = 'd'\n[layers]\n"
                                   "a = { noise = 'cellular', seed = 1, frequency = 0.01, rotate = 30, interpolate = [2] }\n"
                                   "b = { formula = 'a * a', gullies = { size = 9, depth = 1, octaves = 1 }, axes = ['x', 'y'] }\n"
                                   "c = { from = 'b', interpolate = [0, 3] }\nd = { from = 'c', shift = 1, interpolate = [5] }", 1);
    /* Along x and y these keep the caller's grid, so the innermost takes its paths for grids. */
    static const char *const innermost[] = {"'cellular', distance = 'manhattan'", "'simplex'"};
    for (int i = 0; i < 2; i++) {
        char recipe[400];
        sprintf(recipe, "version = 1\noutput = 'd'\n[layers]\n"
                        "a = { noise = %s, seed = 1, frequency = 0.01, interpolate = [0, 0, 1] }\n"
                        "b = { formula = 'a * a', interpolate = [0, 0, 2] }\nc = { formula = 'b * b', interpolate = [0, 0, 3] }\n"
                        "d = { formula = 'c * c', interpolate = [0, 0, 5] }", innermost[i]);
        on_small_stacks(do_everything, recipe, 1);
    }
}

/* Each of these samples the layer that is named, and is put within itself as deep as may be. */
static void placed_things_fit_a_small_stack(void) {
    static const char *const steps[] = {
        "blur = 40, from = '%c'", "stamps = { radius = 9, at = [[0, 0]], shape = '%c' }",
        "stamps = { radius = 9, spacing = 30, shape = '%c' }", "stamps = { radius = 9, spacing = 30, shape = 1, density = '%c' }",
        "along = true, path = { points = [[0, 0], [9, 9]], reach = 9, grade = 0.1, heights = '%c' }"};
    for (size_t step = 0; step < sizeof steps / sizeof *steps; step++) {
        char recipe[999];
        const char last = strstr(steps[step], "density") ? 'd' : 'e';
        char *end = recipe + sprintf(recipe, "version = 1\noutput = '%c'\n[layers]\n"
                                             "a = { noise = 'cellular', seed = 1, frequency = 0.01, distance = 'manhattan' }", last);
        for (char within = 'a'; within < last; within++) {
            end += sprintf(end, "\n%c = { axes = ['x', 'y'], offset = 1, ", within + 1);
            end += sprintf(end, steps[step], within);
            end += sprintf(end, " }");
        }
        on_small_stacks(do_everything, recipe, 1);
    }
}

static void rivers_fit_a_small_stack(void) {
    on_small_stacks(do_everything, "version = 1\noutput = 'd'\n[layers]\n"
                                   "a = { noise = 'cellular', seed = 1, frequency = 0.01, distance = 'manhattan', interpolate = [20] }\n"
                                   "b = { formula = 'a * a', gullies = { size = 90, depth = 1, octaves = 1 } }\n"
                                   "c = { from = 'b', rivers = { size = 9, depth = 0.1, reach = 40 }, axes = ['x', 'y'] }\n"
                                   "d = { from = 'c', shift = 1, interpolate = [5] }", 1);
}

static void *refuse(void *recipe) {
    lanenoise_field *field;
    EXPECT(lanenoise_field_new(recipe, strlen(recipe), &field) == LANENOISE_BAD_RECIPE);
    return NULL;
}

/* Each is a start, what opens a level, and what closes one. */
static void the_deepest_mistakes_fit_a_small_stack(void) {
    static const char *const kinds[][3] = {{"version = ", "[", "]"}, {"version = ", "{ a = ", "}"}, {"", "{\"a\": ", "}"},
                                           {"[a.a.a.a.a.a.a.a.a.a.a]\na = ", "{ a.a.a.a.a.a.a.a.a.a.a = ", "}"},
                                           {"version = 1\n[layers.a]\nformula = '", "sin(", ")"}};
    static char recipe[1 << 16];
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        for (int depth = 1; depth < 500; depth += 1 + depth / 12 * depth) {
            strcpy(recipe, kinds[kind][0]);
            for (int i = 0; i <= 2 * depth; i++) strcat(recipe, i < depth ? kinds[kind][1] : i > depth ? kinds[kind][2] : "1");
            if (kind == 4) strcat(recipe, "+'");
            on_small_stacks(refuse, recipe, 1);
        }
    }
}

/* FNV-1a of the bits of each layer, to compare one machine's with another's. */
static uint32_t checksum(void) {
    const char *names[] = {"world", "table", "tiny"};
    uint32_t hash = 2166136261u;
    for (int i = 0; i < 3; i++) {
        float out[3 * N];
        sample(layer(names[i]), out);
        for (size_t at = 0; at < sizeof out; at++) hash = (hash ^ ((unsigned char *)out)[at]) * 16777619u;
    }
    return hash;
}

int main(int argc, char **argv) {
    const char *names[] = {"world", "land"}, *flag = argc > 1 ? argv[1] : "";
    OK(lanenoise_field_new(WORLD, strlen(WORLD), &world));
    every_way_of_sampling_agrees(names, 1);
    every_way_of_sampling_agrees(names, 2);
    a_cursor_has_the_grids_values_and_outlives_its_field();
    seeds_and_details_replace_and_carry_over();
    parameters_and_parts_reach_the_recipe();
    images_are_copied_and_checked();
    scattered_points_have_each_layers_values();
    a_list_is_handed_over_as_text();
    rivers_are_listed_downstream();
    meshes_and_hits_are_the_golden_ones();
    bad_arguments_are_named_and_write_nothing();
    wide_numbers_may_be_aligned_to_four_bytes();
    if (!strcmp(flag, "--valgrind")) {
        puts("skipped: the floating-point modes, which Valgrind lacks, and the deepest recipes, for time");
        threads_share_a_field_but_no_messages();
    } else if (!strcmp(flag, "--unoptimised")) {
        puts("skipped: small stacks, which only an optimised library fits");
        any_mode_gives_the_same_bits_and_is_kept();
    } else if (!strcmp(flag, "--stacks")) {
        puts("skipped: what is the same on every kernel, for time");
        the_deepest_recipes_fit_a_small_stack();
        every_generator_fits_a_small_stack();
        parts_and_tables_fit_a_small_stack();
        placed_things_fit_a_small_stack();
        rivers_fit_a_small_stack();
    } else {
        threads_share_a_field_but_no_messages();
        any_mode_gives_the_same_bits_and_is_kept();
        the_deepest_recipes_fit_a_small_stack();
        the_deepest_mistakes_fit_a_small_stack();
        every_generator_fits_a_small_stack();
        parts_and_tables_fit_a_small_stack();
        placed_things_fit_a_small_stack();
        rivers_fit_a_small_stack();
    }
    printf("lanenoise %s passed on %s, with the checksum %08x\n", lanenoise_version(), lanenoise_kernel(), checksum());
    lanenoise_field_free(world);
    return 0;
}
