// A caller's own sources, through the C functions and through the C++ class.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <lanenoise.hpp>

#define EXPECT(truth) ((truth) ? (void)0 : fail(__LINE__, #truth))

static void fail(int line, const char *what) {
    std::fprintf(stderr, "line %d: %s\nlast error: %s\n", line, what, lanenoise_last_error());
    std::exit(1);
}

static const char RECIPE[] = "version = 1\noutput = 'own'\n[layers]\n"
                             "drift = { noise = 'perlin', seed = 1, frequency = 0.05 }\n"
                             "own = { custom = 'plane', warp = { by = 'drift', strength = 3 } }\n"
                             "bare = { custom = 'plane' }\n"
                             "twin = { formula = 'clamp(x, -9, 9)', warp = { by = 'drift', strength = 3 } }\n";

struct Counts {
    int status, releases;
};

static int fill(void *user, size_t, const double *const *positions, size_t count, float *out) {
    for (size_t i = 0; i < count; i++) out[i] = float(positions[0][i]);
    return static_cast<Counts *>(user)->status;
}

static lanenoise_source plane(Counts *counts) {
    lanenoise_source source{};
    source.name = "plane";
    source.low = -9;
    source.high = 9;
    source.fill = fill;
    source.user = counts;
    source.release = [](void *user) { static_cast<Counts *>(user)->releases++; };
    return source;
}

static void a_callback_is_a_layer_until_its_last_field_is_freed() {
    Counts counts{};
    const lanenoise_source source = plane(&counts);
    lanenoise_field *own, *twin;
    EXPECT(lanenoise_field_new_with_sources(RECIPE, std::strlen(RECIPE), nullptr, 0, &source, 1, &own) == LANENOISE_OK);
    EXPECT(lanenoise_field_with_layer(own, "twin", &twin) == LANENOISE_OK);
    const size_t size[] = {40, 5};
    float got[200], want[200];
    EXPECT(lanenoise_fill_grid(twin, 2, size, nullptr, nullptr, nullptr, want, 200) == LANENOISE_OK);

    counts.status = 7;
    EXPECT(lanenoise_fill_grid(own, 2, size, nullptr, nullptr, nullptr, got, 200) == LANENOISE_SOURCE_FAILED);
    EXPECT(std::strstr(lanenoise_last_error(), "\"plane\" failed with 7"));
    counts.status = 0;
    EXPECT(lanenoise_fill_grid(own, 2, size, nullptr, nullptr, nullptr, got, 200) == LANENOISE_OK);
    EXPECT(std::memcmp(got, want, sizeof got) == 0 && got[199] == 9);

    lanenoise_field_free(own);
    EXPECT(counts.releases == 0);
    lanenoise_field_free(twin);
    EXPECT(counts.releases == 1);
}

static void a_source_that_is_refused_is_named_and_released() {
    const char *causes[] = {"has no fill", "name is NULL", "was not handed over", "the lower first", "from 1 to 4"};
    for (int fault = 0; fault < 5; fault++) {
        Counts counts{};
        lanenoise_source sources[] = {plane(&counts), plane(&counts)};
        sources[1].name = "unused";
        if (fault == 0) sources[0].fill = nullptr;
        if (fault == 1) sources[0].name = nullptr;
        if (fault == 2) sources[0].name = "other";
        if (fault == 3) sources[0].low = NAN;
        if (fault == 4) sources[0].dimensions = 5;
        lanenoise_field *field = nullptr;
        EXPECT(lanenoise_field_new_with_sources(RECIPE, std::strlen(RECIPE), nullptr, 0, sources, 2, &field) != LANENOISE_OK);
        EXPECT(std::strstr(lanenoise_last_error(), causes[fault]) && !field && counts.releases == 2);
    }
}

static void the_class_uses_each_function_that_it_is_given() {
    lanenoise::Source source("plane", -9, 9, [](const double *at) { return float(at[0] + at[2]); });
    std::array<float, 3> gradient;
    const auto plain = lanenoise::Field(RECIPE, {}, {source}).with_layer("bare");
    EXPECT(plain.at({2, 5}) == 2 && plain.at({2, 5, 1}, gradient) == 3 && gradient == (std::array<float, 3>{1, 0, 1}));
    EXPECT(plain.range({0, 0}, {1, 1}).high == 9);

    source.dimensions = 1;
    source.fill_with_gradient = [](size_t, const double *const *, size_t, float *, float *const *slopes) { slopes[0][0] = 4; };
    source.fill_grid = [](size_t, const double *const *, const size_t *size, float *out) { out[size[0] - 1] = 6; };
    source.range = [](size_t, const double *, const double *to, float *ends) { ends[1] = float(to[0]); };
    const auto full = lanenoise::Field(RECIPE, {}, {source}).with_layer("bare");
    EXPECT(full.at({2, 5, 1}) == 2 && full.range({0, 0}, {1, 1}).high == 1);
    EXPECT(full.at({2, 5, 1}, gradient) == 0 && gradient[0] == 4);
    std::vector<float> row(30);
    full.fill_grid(lanenoise::Grid<1>{{30}}, row);
    EXPECT(row[28] == 0 && row[29] == 6);
}

static void an_exception_reaches_the_caller_and_a_source_may_sample() {
    const lanenoise::Field inner("version = 1\nlayers.it.formula = 'x / 2'");
    const auto halved = [&](const double *at) { return at[0] < 0 ? throw std::out_of_range("west") : inner.at({at[0]}); };
    const auto field = lanenoise::Field(RECIPE, {}, {{"plane", -9, 9, halved}}).with_layer("bare");
    try {
        field.at({-1, 0});
        EXPECT(!"it threw");
    } catch (const std::out_of_range &error) {
        EXPECT(std::strcmp(error.what(), "west") == 0);
    }
    EXPECT(field.at({5, 0}) == 2.5f);
}

int main() {
    a_callback_is_a_layer_until_its_last_field_is_freed();
    a_source_that_is_refused_is_named_and_released();
    the_class_uses_each_function_that_it_is_given();
    an_exception_reaches_the_caller_and_a_source_may_sample();
}
