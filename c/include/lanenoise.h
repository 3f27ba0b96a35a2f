/*
 * lanenoise: noise from a recipe, with the same bits on every CPU and in every language.
 *
 * - A function that returns an int gives LANENOISE_OK, which is 0, or else another status. It has then
 *   written nothing, and lanenoise_last_error says why.
 * - Arrays have x first, and one entry for each of 1 to 4 `dimensions`. Grids run along x fastest.
 * - A pointer must lead to as many entries as its length says. It may be NULL only where that is
 *   stated, or where the length is 0. No pointer is kept after a call, but those in a lanenoise_source.
 * - A field never changes, so any number of threads may use it at once, until it is freed.
 * - A field has one output, unless it comes from lanenoise_field_with_layers. Several outputs lie one
 *   after another in `out`, whose length is then so many times as great.
 * - No function starts a thread or needs more than 64 KiB of stack, so a plugin's global may hold a field.
 * - Any floating-point mode gives the same bits, and is as it was on return.
 *
 * cbindgen writes this file from c/src. Licensed under MIT or Apache-2.0, as you choose.
 */

#ifndef LANENOISE_H
#define LANENOISE_H

#include <stddef.h>
#include <stdint.h>

/**
 * A part, which is a recipe's text; or the bytes of a CSV or GeoJSON file.
 */
#define LANENOISE_TEXT 0

/**
 * An image of `uint8_t`, which become 0 to 1.
 */
#define LANENOISE_UINT8 1

/**
 * An image of `uint16_t`, which become 0 to 1.
 */
#define LANENOISE_UINT16 2

/**
 * An image of `float`.
 */
#define LANENOISE_FLOAT 3

/**
 * Normals from the differences between the samples around each vertex. They cost next to nothing.
 */
#define LANENOISE_NORMALS_FROM_SAMPLES 0

/**
 * Normals from the field's analytic gradient at each vertex.
 */
#define LANENOISE_NORMALS_FROM_GRADIENT 1

/**
 * A 3D field, which is solid where it is above 0.
 */
#define LANENOISE_DENSITY 0

/**
 * A height map with y up. A position is solid if its y is below the map's value at its x and z.
 */
#define LANENOISE_HEIGHTS 1

/**
 * The call succeeded.
 */
#define LANENOISE_OK 0

/**
 * A pointer, a length, a size, a number of dimensions or a setting cannot be used.
 */
#define LANENOISE_BAD_ARGUMENT 1

/**
 * The recipe has a mistake, or no layer of that name.
 */
#define LANENOISE_BAD_RECIPE 2

/**
 * A fault in the library itself. It may have left an output partly written.
 */
#define LANENOISE_INTERNAL_ERROR 3

/**
 * One of your own sources has returned a failure. It may have left an output partly written. The field stays usable.
 */
#define LANENOISE_SOURCE_FAILED 4

/**
 * Gives a field's samples on a grid without end, one at a time. It changes as it is used, so give each thread its own.
 */
typedef struct lanenoise_cursor lanenoise_cursor;

/**
 * A recipe that is ready to be sampled.
 */
typedef struct lanenoise_field lanenoise_field;

/**
 * A part, a list or an image that a recipe may name. Leave 0 in the members that you do not need.
 */
typedef struct lanenoise_file {
  /**
   * From the recipe's own folder, with `/` between folders. It is in UTF-8 and ends in a NUL.
   */
  const char *name;
  /**
   * A part's or a list's text, or an image's samples with x running fastest and the lowest y first.
   */
  const void *data;
  /**
   * The number of bytes in the text, or of samples.
   */
  size_t length;
  /**
   * What those are: LANENOISE_TEXT, LANENOISE_UINT8, LANENOISE_UINT16 or LANENOISE_FLOAT.
   */
  int kind;
  /**
   * An image's pixels along each of 1 to 3 axes, x first.
   */
  size_t size[3];
  /**
   * Its samples for each pixel: grey, or red, green and blue, and then perhaps alpha. 0 counts as 1.
   */
  size_t channels;
} lanenoise_file;

/**
 * Your own code, which a recipe names as in `craters = { custom = "craters" }`. Leave 0 in the members that you do not need.
 *
 * The callbacks run within the calls that sample, on their threads, and in the default floating-point mode. They must give
 * each position one value, in whatever order and batches they are asked. They may sample other fields.
 *
 * Each returns 0, or anything else to end the call with LANENOISE_SOURCE_FAILED. None may throw or `longjmp`.
 * Coordinates are always finite, and the arrays to be filled start out as zeros.
 */
typedef struct lanenoise_source {
  /**
   * As the recipe has it, in UTF-8 and with a NUL at the end.
   */
  const char *name;
  /**
   * The least value, which may be -INFINITY. One that is lower is raised to this.
   */
  float low;
  /**
   * The greatest, likewise. A NaN becomes the value from `low` to `high` that is nearest to 0.
   */
  float high;
  /**
   * Writes `count` values. `positions` has an array of `count` coordinates for each axis. It is required.
   */
  int (*fill)(void *user,
              size_t dimensions,
              const double *const *positions,
              size_t count,
              float *out);
  /**
   * Each callback gets it.
   */
  void *user;
  /**
   * Is called once, when no field needs `user` any more. If making the field fails, that is at once.
   */
  void (*release)(void *user);
  /**
   * How many coordinates it always gets, from 1 to 4. With 0 it gets as many as the caller has, but at least two.
   */
  size_t dimensions;
  /**
   * About the size of its smallest features, of which differences take 1/256. 0 counts as 1.
   */
  double feature_size;
  /**
   * As `fill`, with an array of slopes for each axis. Without it, gradients are central differences.
   */
  int (*fill_with_gradient)(void *user,
                            size_t dimensions,
                            const double *const *positions,
                            size_t count,
                            float *out,
                            float *const *gradient);
  /**
   * A faster way to fill every combination of some coordinates, with x running fastest. Axis i has `size[i]` of them.
   */
  int (*fill_grid)(void *user,
                   size_t dimensions,
                   const double *const *axes,
                   const size_t *size,
                   float *out);
  /**
   * Writes the two ends of a range that holds every value in a box. It only tightens lanenoise_range.
   */
  int (*range)(void *user, size_t dimensions, const double *from, const double *to, float *ends);
} lanenoise_source;

/**
 * Indexed triangles with y up. The lists may be read until the mesh is written again or freed. Give each thread its own.
 */
typedef struct lanenoise_mesh {
  /**
   * Where the chunk's first sample lies in the world. For a height map, its y is 0.
   */
  double corner[3];
  /**
   * How many vertices there are.
   */
  size_t vertex_count;
  /**
   * How many triangles there are.
   */
  size_t triangle_count;
  /**
   * Three floats for each vertex: its offset from the corner.
   */
  const float *positions;
  /**
   * Three for each vertex. They point into the air, and have a length of 1.
   */
  const float *normals;
  /**
   * Three vertices for each triangle, counter-clockwise as seen from the air when the axes are right-handed.
   */
  const uint32_t *triangles;
} lanenoise_mesh;

/**
 * A box of a world that is to become a mesh. Members that are 0 or NULL have their defaults, except for the first two.
 */
typedef struct lanenoise_chunk {
  /**
   * 3 for a density, which is solid above 0. 2 for a height map, whose x, y and value become the mesh's x, z and y.
   */
  size_t dimensions;
  /**
   * The cells along each axis, from 1 to 1024. The next chunk starts where this one ends.
   */
  const size_t *size;
  /**
   * This and the next two are as for lanenoise_fill_grid.
   */
  const int64_t *start;
  /**
   * All chunks and levels must share it.
   */
  const double *origin;
  /**
   * Each level's is twice that of the level before.
   */
  const double *step;
  /**
   * The levels of what touches the chunk at its faces, edges and corners: 3 x 3 x 3 of them, or 3 x 3 for a height map, with x
   * running fastest. The middle one is ignored. NULL means that all are the chunk's own. Chunks that touch must be at most
   * one level apart, and a chunk with a coarser neighbour must have an even start and size.
   */
  const uint32_t *neighbours;
  /**
   * For a height map: how far the mesh may be from a sample's height. NULL keeps every sample.
   */
  const float *max_error;
  /**
   * Its level of detail, where 0 is the finest.
   */
  uint32_t level;
  /**
   * LANENOISE_NORMALS_FROM_SAMPLES or LANENOISE_NORMALS_FROM_GRADIENT.
   */
  int normals;
} lanenoise_chunk;

/**
 * What lanenoise_cast_rays casts.
 */
typedef struct lanenoise_ray {
  /**
   * Where it starts.
   */
  double start[3];
  /**
   * The way that it goes. This may have any length but 0.
   */
  double direction[3];
  /**
   * How far it goes: at most 2^24 steps.
   */
  double length;
  /**
   * The distance between its samples. It may pass through anything that is thinner.
   */
  double step;
} lanenoise_ray;

/**
 * Where a ray first meets what is solid.
 */
typedef struct lanenoise_hit {
  /**
   * From the ray's start. It is 0 if the start is solid.
   */
  double distance;
  /**
   * The start, plus that distance along the ray.
   */
  double position[3];
  /**
   * It points into the air, and has a length of 1.
   */
  float normal[3];
  /**
   * 1 for a hit. For a miss, this and all the rest are 0.
   */
  int32_t found;
} lanenoise_hit;

/**
 * One stretch of river. It runs downstream.
 */
typedef struct lanenoise_line {
  /**
   * Of its points. It is at least 2.
   */
  size_t count;
  /**
   * Three numbers for each: its x, its y and the level of the water there.
   */
  const double *points;
  /**
   * The river's width at each.
   */
  const double *widths;
  /**
   * 1 if it is the river's way through a lake, and otherwise 0.
   */
  int is_in_lake;
} lanenoise_line;

/**
 * The result of lanenoise_river_lines. It may be read until lanenoise_lines_free.
 */
typedef struct lanenoise_lines {
  /**
   * Of the lines.
   */
  size_t count;
  /**
   * Each of them.
   */
  const struct lanenoise_line *lines;
} lanenoise_lines;

/**
 * The result of lanenoise_scatter. It may be read until lanenoise_points_free.
 */
typedef struct lanenoise_points {
  /**
   * How many there are.
   */
  size_t count;
  /**
   * Each one's first coordinate.
   */
  const double *x;
  /**
   * Its second.
   */
  const double *y;
  /**
   * A random number below 2^48, which is the same in every box.
   */
  const uint64_t *id;
  /**
   * `count` values for each of the field's outputs, one output after another.
   */
  const float *values;
  /**
   * From lanenoise_scatter_kinds, the number of the output that is each one's density. Otherwise 0.
   */
  const uint8_t *kind;
} lanenoise_points;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes a cursor for a field of one output, for code that asks for one sample at a time in nested loops.
 *
 * Sample i of an axis lies at origin + i * step. `origin` and `step` may be NULL, for 0 and 1. When calls come close
 * together, the cursor fills a small box of that grid around them, and answers from there. It keeps up to 2 MiB of
 * samples, and stays valid when the field is freed.
 */
int lanenoise_cursor_new(const struct lanenoise_field *field,
                         size_t dimensions,
                         const double *origin,
                         const double *step,
                         struct lanenoise_cursor **out);

/**
 * Writes the value of the sample with this index, which has an entry for each of the cursor's dimensions. It has the
 * bits that lanenoise_fill_grid gives.
 */
int lanenoise_cursor_get(struct lanenoise_cursor *cursor,
                         const int64_t *index,
                         float *out);

/**
 * Frees a cursor. NULL is ignored.
 */
void lanenoise_cursor_free(struct lanenoise_cursor *cursor);

/**
 * Makes the field of a recipe in TOML or JSON, given as `length` bytes of UTF-8 or UTF-16 with no NUL at the end.
 */
int lanenoise_field_new(const char *recipe,
                        size_t length,
                        struct lanenoise_field **out);

/**
 * As lanenoise_field_new, for a recipe that names any of `count` parts and images. They are copied. The library
 * opens no file by itself.
 */
int lanenoise_field_new_with_files(const char *recipe,
                                   size_t length,
                                   const struct lanenoise_file *files,
                                   size_t count,
                                   struct lanenoise_field **out);

/**
 * As lanenoise_field_new_with_files, for a recipe that also names any of `source_count` sources of your own.
 */
int lanenoise_field_new_with_sources(const char *recipe,
                                     size_t length,
                                     const struct lanenoise_file *files,
                                     size_t file_count,
                                     const struct lanenoise_source *sources,
                                     size_t source_count,
                                     struct lanenoise_field **out);

/**
 * Makes a new field with `count` of the recipe's parameters set, as the command's `--set` does. What was set
 * before stays. The names are in UTF-8 and end in a NUL.
 */
int lanenoise_field_with_parameters(const struct lanenoise_field *field,
                                    const char *const *names,
                                    const double *values,
                                    size_t count,
                                    struct lanenoise_field **out);

/**
 * Makes a new field of another world, as the command's `--seed` does. The seed replaces any that was given
 * before. Every seed, 0 too, gives another world than the recipe's own.
 */
int lanenoise_field_with_seed(const struct lanenoise_field *field,
                              uint64_t seed,
                              struct lanenoise_field **out);

/**
 * Makes a new field at a level of detail, as the command's `--finest` does: octaves fade out as their
 * wavelength falls from twice this to this. It replaces any that was given before, and 0 keeps everything.
 */
int lanenoise_field_with_finest(const struct lanenoise_field *field,
                                double wavelength,
                                struct lanenoise_field **out);

/**
 * Makes a new field of any of the recipe's layers, with the same seed and level of detail. The name is in
 * UTF-8 and ends in a NUL.
 */
int lanenoise_field_with_layer(const struct lanenoise_field *field,
                               const char *name,
                               struct lanenoise_field **out);

/**
 * As lanenoise_field_with_layer, with one output for each of `count` names. They are sampled in one pass, and
 * the work that they share is done once.
 */
int lanenoise_field_with_layers(const struct lanenoise_field *field,
                                const char *const *names,
                                size_t count,
                                struct lanenoise_field **out);

/**
 * How many outputs a field has, or 0 for NULL.
 */
size_t lanenoise_field_outputs(const struct lanenoise_field *field);

/**
 * Frees a field, which no other thread may be using. Fields that were made from it stay valid. NULL is ignored.
 */
void lanenoise_field_free(struct lanenoise_field *field);

/**
 * The name of the kernel that fields run on here, such as "avx2" or "neon". All give the same bits. It is never freed.
 */
const char *lanenoise_kernel(void);

/**
 * The library's version, such as "0.1.2". It is never freed.
 */
const char *lanenoise_version(void);

/**
 * Makes an empty mesh. Use it for chunk after chunk, since it keeps its memory.
 */
int lanenoise_mesh_new(struct lanenoise_mesh **out);

/**
 * Replaces a mesh by that of a chunk. It meets its neighbours' meshes exactly.
 *
 * There is one field, which serves every level, or else `count` of them: one for each level from 0 up. Each has one output.
 */
int lanenoise_mesh_chunk(const struct lanenoise_field *const *fields,
                         size_t count,
                         const struct lanenoise_chunk *chunk,
                         struct lanenoise_mesh *mesh);

/**
 * As lanenoise_mesh_chunk, from your own samples of a density, such as a field's after a player has dug in it.
 *
 * They are a grid that starts one sample before the chunk and has two more than its size, along each axis. No neighbour may be
 * coarser, and the normals come from the samples.
 */
int lanenoise_mesh_samples(const float *samples,
                           size_t length,
                           const struct lanenoise_chunk *chunk,
                           struct lanenoise_mesh *mesh);

/**
 * Writes the value at each of a mesh's vertices, such as a material's weight, so `length` is its `vertex_count`. For the mesh of a
 * height map, the field is sampled as a map too, at each vertex's x and z.
 */
int lanenoise_fill_vertices(const struct lanenoise_field *field,
                            const struct lanenoise_mesh *mesh,
                            float *out,
                            size_t length);

/**
 * Frees a mesh. NULL is ignored.
 */
void lanenoise_mesh_free(struct lanenoise_mesh *mesh);

/**
 * Writes the hit of each of `count` rays, for a field of one output. `surface` is LANENOISE_DENSITY or LANENOISE_HEIGHTS.
 *
 * A ray is sampled at each multiple of its step, and the hit is refined within the step that ends at the first solid sample.
 * Many rays in one call are much faster than one in each.
 */
int lanenoise_cast_rays(const struct lanenoise_field *field,
                        int surface,
                        const struct lanenoise_ray *rays,
                        size_t count,
                        struct lanenoise_hit *hits);

/**
 * Writes the height of the highest solid sample in the column at x and z, or NaN if it has none. The samples lie at the multiples
 * of `step` from `low` to `high`. The field is a density with y up, and has one output.
 */
int lanenoise_ground(const struct lanenoise_field *field,
                     double x,
                     double z,
                     double low,
                     double high,
                     double step,
                     double *out);

/**
 * As lanenoise_ground, for each column of a grid of three dimensions, which is given as for lanenoise_fill_grid. `length` counts
 * doubles, and is size[0] * size[2]. x runs fastest.
 */
int lanenoise_fill_ground(const struct lanenoise_field *field,
                          const size_t *size,
                          const int64_t *start,
                          const double *origin,
                          const double *step,
                          double *out,
                          size_t length);

/**
 * Lists the rivers of a field with one output, in the box between the corners `from` and `to`, as lines along their
 * middles. A line that ends at the box's edge has the very point with which a line of the next box starts.
 */
int lanenoise_river_lines(const struct lanenoise_field *field,
                          const double *from,
                          const double *to,
                          struct lanenoise_lines **out);

/**
 * Frees the result of lanenoise_river_lines. NULL is ignored.
 */
void lanenoise_lines_free(struct lanenoise_lines *lines);

/**
 * Writes the value at each sample of a grid. This is the fastest way to sample.
 *
 * Sample i of an axis lies at origin + (start + i) * step. `start`, `origin` and `step` may be NULL, for 0, 0
 * and 1. Chunks that differ only in `start` agree to the bit. `length` counts floats, and is the product of the sizes.
 */
int lanenoise_fill_grid(const struct lanenoise_field *field,
                        size_t dimensions,
                        const size_t *size,
                        const int64_t *start,
                        const double *origin,
                        const double *step,
                        float *out,
                        size_t length);

/**
 * As lanenoise_fill_grid, with the analytic slopes per unit of position.
 *
 * For each output, `gradient` gets all the slopes along x, then all those along y, and so on. So
 * `gradient_length` is `dimensions` times `length`.
 */
int lanenoise_fill_grid_with_gradient(const struct lanenoise_field *field,
                                      size_t dimensions,
                                      const size_t *size,
                                      const int64_t *start,
                                      const double *origin,
                                      const double *step,
                                      float *out,
                                      size_t length,
                                      float *gradient,
                                      size_t gradient_length);

/**
 * Writes the value at each of `count` points, so `length` is `count`. `points` has one list of coordinates for
 * each axis, and no output may overlap those.
 */
int lanenoise_fill_points_float(const struct lanenoise_field *field,
                                size_t dimensions,
                                const float *const *points,
                                size_t count,
                                float *out,
                                size_t length);

/**
 * As lanenoise_fill_points_float, with slopes as in lanenoise_fill_grid_with_gradient.
 */
int lanenoise_fill_points_float_with_gradient(const struct lanenoise_field *field,
                                              size_t dimensions,
                                              const float *const *points,
                                              size_t count,
                                              float *out,
                                              size_t length,
                                              float *gradient,
                                              size_t gradient_length);

/**
 * As lanenoise_fill_points_float, for coordinates that keep their precision far from the origin.
 */
int lanenoise_fill_points_double(const struct lanenoise_field *field,
                                 size_t dimensions,
                                 const double *const *points,
                                 size_t count,
                                 float *out,
                                 size_t length);

/**
 * As lanenoise_fill_points_double, with slopes as in lanenoise_fill_grid_with_gradient.
 */
int lanenoise_fill_points_double_with_gradient(const struct lanenoise_field *field,
                                               size_t dimensions,
                                               const double *const *points,
                                               size_t count,
                                               float *out,
                                               size_t length,
                                               float *gradient,
                                               size_t gradient_length);

/**
 * Writes the value at one position, so `length` is 1. For many positions, the fills and a cursor are much faster.
 */
int lanenoise_at(const struct lanenoise_field *field,
                 size_t dimensions,
                 const double *position,
                 float *out,
                 size_t length);

/**
 * As lanenoise_at, with a slope for each axis. `gradient_length` is `dimensions` times `length`.
 */
int lanenoise_at_with_gradient(const struct lanenoise_field *field,
                               size_t dimensions,
                               const double *position,
                               float *out,
                               size_t length,
                               float *gradient,
                               size_t gradient_length);

/**
 * Writes the least and the greatest value that the field can take, so `length` is 2. Either may be infinite.
 */
int lanenoise_bounds(const struct lanenoise_field *field,
                     size_t dimensions,
                     float *out,
                     size_t length);

/**
 * Writes the low and the high end of a range that holds every value but NaN in the box between two corners, so
 * `length` is 2. It shows a chunk to be all air or all rock without sampling it, and may tighten in a later version.
 */
int lanenoise_range(const struct lanenoise_field *field,
                    size_t dimensions,
                    const double *from,
                    const double *to,
                    float *out,
                    size_t length);

/**
 * Finds the 2D points in a box, which holds its corner `from` but not its corner `to`. No two are closer than
 * `spacing`, and each is kept with the chance that the field's first output gives there. Boxes that abut give exactly
 * the points of their union. Only `seed` picks where they lie.
 */
int lanenoise_scatter(const struct lanenoise_field *field,
                      const double *from,
                      const double *to,
                      double spacing,
                      uint64_t seed,
                      struct lanenoise_points **out);

/**
 * As lanenoise_scatter, with a kind of point for each of the `count` `spacings`. Output 0 is the density of the first
 * kind, output 1 that of the second, and so on. No two points are closer than the mean of their spacings. Earlier kinds
 * win, so adding a later kind moves no earlier point.
 *
 * `tile` is NULL, or the width and height after which the points repeat. Each then has the values of its copy in the
 * tile that starts at the origin.
 */
int lanenoise_scatter_kinds(const struct lanenoise_field *field,
                            const double *from,
                            const double *to,
                            const double *spacings,
                            size_t count,
                            uint64_t seed,
                            const double *tile,
                            struct lanenoise_points **out);

/**
 * Frees the result of lanenoise_scatter or lanenoise_scatter_kinds. NULL is ignored.
 */
void lanenoise_points_free(struct lanenoise_points *points);

/**
 * Why this thread's last failed call failed, in UTF-8, or "" if none has. It is never NULL, and is valid until
 * this thread's next failure or its end.
 */
const char *lanenoise_last_error(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LANENOISE_H */
