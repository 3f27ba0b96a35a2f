// lanenoise for C++17: a class that owns a field. lanenoise.h describes each call.
// Licensed under MIT or Apache-2.0, as you choose.

#ifndef LANENOISE_HPP
#define LANENOISE_HPP

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "lanenoise.h"

namespace lanenoise {

struct Free {
    void operator()(lanenoise_field *field) const noexcept { lanenoise_field_free(field); }
    void operator()(lanenoise_cursor *cursor) const noexcept { lanenoise_cursor_free(cursor); }
    void operator()(lanenoise_mesh *mesh) const noexcept { lanenoise_mesh_free(mesh); }
    void operator()(const lanenoise_lines *lines) const noexcept { lanenoise_lines_free(const_cast<lanenoise_lines *>(lines)); }
    void operator()(const lanenoise_points *points) const noexcept { lanenoise_points_free(const_cast<lanenoise_points *>(points)); }
};

/// Owns a field. Where exceptions are off, this, `Points` and `Lines` are all there is: use them with the C functions.
using Handle = std::unique_ptr<lanenoise_field, Free>;

/// Owns the result of lanenoise_scatter.
using Points = std::unique_ptr<const lanenoise_points, Free>;

/// Owns the result of lanenoise_river_lines.
using Lines = std::unique_ptr<const lanenoise_lines, Free>;

#if defined(__cpp_exceptions) || defined(_CPPUNWIND)

/// What every method throws, with the library's message.
class Error : public std::runtime_error {
public:
    explicit Error(int code) : std::runtime_error(lanenoise_last_error()), status(code) {}
    int status;
};

/// Sample i of an axis lies at origin + (start + i) * step. As in `Grid<2>{{257, 257}, {-256, 512}}`.
template <std::size_t D> struct Grid {
    std::array<std::size_t, D> size{};
    std::array<std::int64_t, D> start{};
    std::array<double, D> origin{};
    std::array<double, D> step = [] {
        std::array<double, D> ones{};
        ones.fill(1);
        return ones;
    }();
};

struct Range {
    float low, high;
};

/// A part or an image that a recipe may name, by its name from the recipe's own folder. It does not own its data.
class File {
public:
    File(const char *name, std::string_view text) : plain_{name, text.data(), text.size(), LANENOISE_TEXT, {}, 0} {}

    /// As in `{"sketch.png", pixels, {512, 512}}`, for any container of uint8_t, uint16_t or float.
    template <class Samples>
    File(const char *name, const Samples &samples, std::array<std::size_t, 3> size, std::size_t channels = 1)
        : plain_{name, samples.data(), samples.size(), kind(samples.data()), {size[0], size[1], size[2]}, channels} {}

    operator lanenoise_file() const noexcept { return plain_; }

private:
    static int kind(const std::uint8_t *) { return LANENOISE_UINT8; }
    static int kind(const std::uint16_t *) { return LANENOISE_UINT16; }
    static int kind(const float *) { return LANENOISE_FLOAT; }

    lanenoise_file plain_;
};

/// Your own code, which a recipe names as in `craters = { custom = "craters" }`. lanenoise_source has its rules.
/// A field keeps a copy. What a function throws is thrown again by the method that was sampling.
class Source {
public:
    using Fill = std::function<void(std::size_t dimensions, const double *const *positions, std::size_t count, float *out)>;

    /// As in `{"cone", 0, 50, [](const double *at) { return float(50 - std::hypot(at[0], at[1])); }}`.
    /// The position has four coordinates, with zeros for those that it lacks.
    Source(std::string name, float low, float high, std::function<float(const double *position)> value)
        : Source(std::move(name), low, high, Fill([value](std::size_t axes, const double *const *positions, std::size_t count, float *out) {
              for (std::size_t sample = 0; sample < count; sample++) {
                  double position[4] = {};
                  for (std::size_t axis = 0; axis < axes; axis++) position[axis] = positions[axis][sample];
                  out[sample] = value(position);
              }
          })) {}

    /// For a function that fills a batch at a time.
    Source(std::string name, float low, float high, Fill fill) : name_(std::move(name)), bounds_{low, high}, fill_(std::move(fill)) {}

    /// These are optional, and mean what they do in lanenoise_source.
    std::size_t dimensions = 0;
    double feature_size = 0;
    std::function<void(std::size_t dimensions, const double *const *positions, std::size_t count, float *out, float *const *gradient)> fill_with_gradient;
    std::function<void(std::size_t dimensions, const double *const *axes, const std::size_t *size, float *out)> fill_grid;
    std::function<void(std::size_t dimensions, const double *from, const double *to, float *ends)> range;

private:
    friend class Field;

    /// What this thread's last callback threw.
    static std::exception_ptr &thrown() noexcept {
        thread_local std::exception_ptr exception;
        return exception;
    }

    template <auto member, class... Given> static int call(void *user, Given... given) noexcept {
        try {
            (static_cast<const Source *>(user)->*member)(given...);
            return 0;
        } catch (...) {
            thrown() = std::current_exception();
            return 1;
        }
    }

    /// The library deletes the copy.
    static lanenoise_source handed_over(std::unique_ptr<Source> copy) noexcept {
        lanenoise_source plain{};
        plain.name = copy->name_.c_str();
        plain.low = copy->bounds_.low;
        plain.high = copy->bounds_.high;
        plain.dimensions = copy->dimensions;
        plain.feature_size = copy->feature_size;
        plain.fill = call<&Source::fill_>;
        if (copy->fill_with_gradient) plain.fill_with_gradient = call<&Source::fill_with_gradient>;
        if (copy->fill_grid) plain.fill_grid = call<&Source::fill_grid>;
        if (copy->range) plain.range = call<&Source::range>;
        plain.release = [](void *user) { delete static_cast<Source *>(user); };
        plain.user = copy.release();
        return plain;
    }

    std::string name_;
    Range bounds_;
    Fill fill_;
};

/// A value for one of a recipe's parameters.
struct Setting {
    const char *name;
    double value;
};

template <std::size_t D> class Cursor;
class Mesh;

/// As in `Ray{{0, 70, 0}, {1, -0.1, 0}, 500, 1}`: a start, a direction, a length and a step.
using Ray = lanenoise_ray;
using Hit = lanenoise_hit;
enum class Surface { density = LANENOISE_DENSITY, heights = LANENOISE_HEIGHTS };

/// A recipe that is ready to be sampled. It can be moved, and used by many threads at once.
class Field {
public:
    explicit Field(std::string_view recipe);
    Field(std::string_view recipe, const std::vector<File> &files);
    Field(std::string_view recipe, const std::vector<File> &files, const std::vector<Source> &sources);

    [[nodiscard]] Field with_seed(std::uint64_t seed) const { return made(lanenoise_field_with_seed, get(), seed); }
    [[nodiscard]] Field with_finest(double wavelength) const { return made(lanenoise_field_with_finest, get(), wavelength); }
    [[nodiscard]] Field with_layer(const char *name) const { return made(lanenoise_field_with_layer, get(), name); }

    /// As in `with_parameters({{"sea", 12}, {"size", 700}})`.
    [[nodiscard]] Field with_parameters(const std::vector<Setting> &settings) const {
        std::vector<const char *> names;
        std::vector<double> values;
        for (const Setting &setting : settings) {
            names.push_back(setting.name);
            values.push_back(setting.value);
        }
        return made(lanenoise_field_with_parameters, get(), names.data(), values.data(), names.size());
    }

    /// Fills then write one output after another. `at`, `bounds` and `range` need a field of one output.
    [[nodiscard]] Field with_layers(const std::vector<const char *> &names) const {
        return made(lanenoise_field_with_layers, get(), names.data(), names.size());
    }

    std::size_t outputs() const noexcept { return lanenoise_field_outputs(get()); }
    /// For the C functions.
    const lanenoise_field *get() const noexcept { return handle_.get(); }

    /// `out` is any container with `data()` and `size()`, such as a vector or a span of floats.
    template <std::size_t D, class Out> void fill_grid(const Grid<D> &grid, Out &&out) const {
        succeed(lanenoise_fill_grid(get(), D, grid.size.data(), grid.start.data(), grid.origin.data(), grid.step.data(),
                                    out.data(), out.size()));
    }

    template <std::size_t D, class Out, class Slopes> void fill_grid(const Grid<D> &grid, Out &&out, Slopes &&gradient) const {
        succeed(lanenoise_fill_grid_with_gradient(get(), D, grid.size.data(), grid.start.data(), grid.origin.data(),
                                                  grid.step.data(), out.data(), out.size(), gradient.data(), gradient.size()));
    }

    /// As in `fill_points({xs.data(), ys.data()}, xs.size(), out)`, for floats or doubles.
    template <class T, std::size_t D, class Out> void fill_points(T *const (&points)[D], std::size_t count, Out &&out) const {
        const auto fill = either<T>(lanenoise_fill_points_float, lanenoise_fill_points_double);
        succeed(fill(get(), D, points, count, out.data(), out.size()));
    }

    template <class T, std::size_t D, class Out, class Slopes>
    void fill_points(T *const (&points)[D], std::size_t count, Out &&out, Slopes &&gradient) const {
        const auto fill = either<T>(lanenoise_fill_points_float_with_gradient, lanenoise_fill_points_double_with_gradient);
        succeed(fill(get(), D, points, count, out.data(), out.size(), gradient.data(), gradient.size()));
    }

    /// As in `at({12.5, -3})`.
    template <std::size_t D> float at(const double (&position)[D]) const {
        float value;
        succeed(lanenoise_at(get(), D, position, &value, 1));
        return value;
    }

    template <std::size_t D> float at(const double (&position)[D], std::array<float, D> &gradient) const {
        float value;
        succeed(lanenoise_at_with_gradient(get(), D, position, &value, 1, gradient.data(), D));
        return value;
    }

    /// As in `auto cursor = field.cursor<3>(0.5)`, for loops that then call `cursor.get({x, y, z})`.
    template <std::size_t D> [[nodiscard]] Cursor<D> cursor(double step = 1) const {
        double steps[D];
        for (double &each : steps) each = step;
        return cursor<D>(steps);
    }

    /// With a step for each axis. Sample i of an axis lies at origin + i * step.
    template <std::size_t D> [[nodiscard]] Cursor<D> cursor(const double (&step)[D], const std::array<double, D> &origin = {}) const {
        lanenoise_cursor *raw = nullptr;
        succeed(lanenoise_cursor_new(get(), D, origin.data(), step, &raw));
        return Cursor<D>(raw);
    }

    Range bounds(std::size_t dimensions) const {
        float ends[2];
        succeed(lanenoise_bounds(get(), dimensions, ends, 2));
        return {ends[0], ends[1]};
    }

    template <std::size_t D> Range range(const double (&from)[D], const double (&to)[D]) const {
        float ends[2];
        succeed(lanenoise_range(get(), D, from, to, ends, 2));
        return {ends[0], ends[1]};
    }

    /// As in `scatter({0, 0}, {256, 256}, 6)`. The first output is the density.
    Points scatter(const double (&from)[2], const double (&to)[2], double spacing, std::uint64_t seed = 0) const {
        lanenoise_points *points = nullptr;
        succeed(lanenoise_scatter(get(), from, to, spacing, seed, &points));
        return Points(points);
    }

    /// As in `scatter_kinds({0, 0}, {256, 256}, {9, 9, 3})`. Each kind's density is the output in the same place. The
    /// points repeat after any width and height in `tile`.
    Points scatter_kinds(const double (&from)[2], const double (&to)[2], const std::vector<double> &spacings,
                         std::uint64_t seed = 0, const std::array<double, 2> &tile = {}) const {
        lanenoise_points *points = nullptr;
        succeed(lanenoise_scatter_kinds(get(), from, to, spacings.data(), spacings.size(), seed, tile.data(), &points));
        return Points(points);
    }

    /// The rivers in the box between two corners.
    Lines river_lines(const double (&from)[2], const double (&to)[2]) const {
        lanenoise_lines *lines = nullptr;
        succeed(lanenoise_river_lines(get(), from, to, &lines));
        return Lines(lines);
    }

    /// Where a ray first meets what is solid, if it does.
    std::optional<Hit> cast_ray(Surface surface, const Ray &ray) const {
        Hit hit;
        succeed(lanenoise_cast_rays(get(), static_cast<int>(surface), &ray, 1, &hit));
        return hit.found ? std::optional<Hit>(hit) : std::nullopt;
    }

    /// This is much faster than casting them one by one. Each hit's `found` says whether it is one.
    std::vector<Hit> cast_rays(Surface surface, const std::vector<Ray> &rays) const {
        std::vector<Hit> hits(rays.size());
        succeed(lanenoise_cast_rays(get(), static_cast<int>(surface), rays.data(), rays.size(), hits.data()));
        return hits;
    }

    /// The height of the highest solid sample at x and z, among the multiples of `step` from `low` to `high`.
    std::optional<double> ground(double x, double z, double low, double high, double step = 1) const {
        double height;
        succeed(lanenoise_ground(get(), x, z, low, high, step, &height));
        return std::isnan(height) ? std::nullopt : std::optional<double>(height);
    }

    /// The same for each of a grid's columns, with x running fastest. `out` holds doubles, and gets NaN where there is no ground.
    template <class Out> void fill_ground(const Grid<3> &grid, Out &&out) const {
        succeed(lanenoise_fill_ground(get(), grid.size.data(), grid.start.data(), grid.origin.data(), grid.step.data(), out.data(), out.size()));
    }

    /// Writes the value at each of a mesh's vertices, such as a material's weight.
    template <class Out> void fill_vertices(const Mesh &mesh, Out &&out) const;

private:
    friend class Mesh;
    template <std::size_t D> friend class Cursor;

    Field() = default;

    static void succeed(int status) {
        if (status == LANENOISE_SOURCE_FAILED && Source::thrown()) std::rethrow_exception(std::exchange(Source::thrown(), nullptr));
        if (status != LANENOISE_OK) throw Error(status);
    }

    template <class Make, class... Given> static Field made(Make make, Given... given) {
        lanenoise_field *raw = nullptr;
        succeed(make(given..., &raw));
        Field field;
        field.handle_.reset(raw);
        return field;
    }

    template <class T, class A, class B> static auto either([[maybe_unused]] A for_float, [[maybe_unused]] B for_double) {
        if constexpr (std::is_same_v<const T, const float>) return for_float;
        else return for_double;
    }

    Handle handle_;
};

/// Gives a field's samples on a grid, one at a time. It can be moved, and may outlive its field. Give each thread its own.
template <std::size_t D> class Cursor {
public:
    float get(const std::array<std::int64_t, D> &index) {
        float value;
        Field::succeed(lanenoise_cursor_get(handle_.get(), index.data(), &value));
        return value;
    }

private:
    friend class Field;

    explicit Cursor(lanenoise_cursor *raw) noexcept : handle_(raw) {}

    std::unique_ptr<lanenoise_cursor, Free> handle_;
};

/// A box of a density, or with two axes of a height map. lanenoise_chunk has its rules. As in `Chunk<3>{{{32, 32, 32}, {64, 0, 0}}}`.
template <std::size_t D> struct Chunk {
    /// Its size counts cells, so the next chunk starts where this one ends.
    Grid<D> grid;
    std::uint32_t level = 0;
    /// The level of what touches the chunk in a direction, such as {1, 0, -1}. Unless it is given, all are the chunk's own.
    std::function<std::uint32_t(const std::array<int, D> &direction)> neighbours = nullptr;
    int normals = LANENOISE_NORMALS_FROM_SAMPLES;
    std::optional<float> max_error = std::nullopt;
};

/// Owns a lanenoise_mesh, whose members it has by `->`. Use it for chunk after chunk, and give each thread its own.
class Mesh {
public:
    Mesh() {
        lanenoise_mesh *raw = nullptr;
        Field::succeed(lanenoise_mesh_new(&raw));
        handle_.reset(raw);
    }

    const lanenoise_mesh *get() const noexcept { return handle_.get(); }
    const lanenoise_mesh *operator->() const noexcept { return get(); }

    /// Replaces it by a chunk's mesh. The field serves every level.
    template <std::size_t D> void fill(const Field &field, const Chunk<D> &chunk) {
        const lanenoise_field *only = field.get();
        write(lanenoise_mesh_chunk, &only, 1, chunk);
    }

    /// With a field for each level from 0 up.
    template <std::size_t D> void fill(const std::vector<Field> &levels, const Chunk<D> &chunk) {
        std::vector<const lanenoise_field *> fields;
        for (const Field &level : levels) fields.push_back(level.get());
        write(lanenoise_mesh_chunk, fields.data(), fields.size(), chunk);
    }

    /// From your own samples, in any container of floats, as lanenoise_mesh_samples takes them.
    template <class Samples> void fill_from_samples(const Samples &samples, const Chunk<3> &chunk) {
        write(lanenoise_mesh_samples, samples.data(), samples.size(), chunk);
    }

private:
    template <class Write, class Input, std::size_t D> void write(Write call, Input input, std::size_t count, const Chunk<D> &chunk) {
        static_assert(D == 2 || D == 3, "a chunk has two or three axes");
        std::array<std::uint32_t, D == 2 ? 9 : 27> around{};
        for (std::size_t place = 0; chunk.neighbours && place < around.size(); place++) {
            std::array<int, D> direction{};
            for (std::size_t axis = 0, rest = place; axis < D; axis++, rest /= 3) direction[axis] = static_cast<int>(rest % 3) - 1;
            if (place != around.size() / 2) around[place] = chunk.neighbours(direction);
        }
        const Grid<D> &grid = chunk.grid;
        const lanenoise_chunk plain{D, grid.size.data(), grid.start.data(), grid.origin.data(), grid.step.data(),
                                    chunk.neighbours ? around.data() : nullptr, chunk.max_error ? &*chunk.max_error : nullptr,
                                    chunk.level, chunk.normals};
        Field::succeed(call(input, count, &plain, handle_.get()));
    }

    std::unique_ptr<lanenoise_mesh, Free> handle_;
};

template <class Out> void Field::fill_vertices(const Mesh &mesh, Out &&out) const {
    succeed(lanenoise_fill_vertices(get(), mesh.get(), out.data(), out.size()));
}

inline Field::Field(std::string_view recipe) : Field(made(lanenoise_field_new, recipe.data(), recipe.size())) {}

inline Field::Field(std::string_view recipe, const std::vector<File> &files) : Field(recipe, files, {}) {}

inline Field::Field(std::string_view recipe, const std::vector<File> &files, const std::vector<Source> &sources) {
    const std::vector<lanenoise_file> plain(files.begin(), files.end());
    // Nothing may throw once the first copy has been handed over.
    std::vector<std::unique_ptr<Source>> copies;
    for (const Source &source : sources) copies.push_back(std::make_unique<Source>(source));
    std::vector<lanenoise_source> own(copies.size());
    for (std::size_t i = 0; i < own.size(); i++) own[i] = Source::handed_over(std::move(copies[i]));
    *this = made(lanenoise_field_new_with_sources, recipe.data(), recipe.size(), plain.data(), plain.size(), own.data(), own.size());
}

#endif

} // namespace lanenoise

#endif
