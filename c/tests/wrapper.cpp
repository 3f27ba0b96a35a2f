// Every method of the C++ class reaches the C function that it should.

#undef NDEBUG
#include <cassert>
#include <lanenoise.hpp>
#include <string>

using namespace lanenoise;

template <class Work> static bool throws(int status, const char *words, Work work) {
    try {
        work();
    } catch (const Error &error) {
        return error.status == status && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

int main() {
    Field ramp("version = 1\noutput = 'ramp'\n[layers]\nramp = { formula = '2 * x - y' }\nhills = { noise = 'perlin', seed = 1, frequency = 0.1 }");
    std::vector<float> out(2), slopes(4), xs{1, 2}, ys{5, 5};
    const std::vector<float> values{-3, -1}, rises{2, 2, -1, -1};
    const double wide_xs[] = {1, 2}, wide_ys[] = {5, 5};
    const auto gave = [&](bool with_slopes) {
        const bool right = out == values && (!with_slopes || slopes == rises);
        out.assign(2, 0), slopes.assign(4, 0);
        return right;
    };
    assert((ramp.fill_grid(Grid<2>{{2, 1}, {1, 5}}, out), gave(false)));
    assert((ramp.fill_grid(Grid<2>{{2, 1}, {0, 2}, {1, 1}, {1, 2}}, out, slopes), gave(true)));
    assert((ramp.fill_points({xs.data(), ys.data()}, 2, out), gave(false)));
    assert((ramp.fill_points({&wide_xs[0], &wide_ys[0]}, 2, out, slopes), gave(true)));
    std::array<float, 2> gradient;
    assert(ramp.at({3, 1}) == 5 && ramp.at({3, 1}, gradient) == 5 && gradient[1] == -1);
    assert(ramp.range({0, 0}, {1, 1}).high < 2.1f);

    auto cursor = ramp.cursor<2>();
    for (int x = -20; x < 20; x++) assert(cursor.get({x, 7}) == 2 * x - 7);
    assert(ramp.cursor<3>(0.5).get({4, 2, 9}) == 3 && ramp.cursor({1.0, 2.0}, {0.5, 0}).get({1, 1}) == 1);

    const Field hills = ramp.with_layer("hills");
    const Field used("version = 1\nparameters.tall = 2\nlayers.it = { use = 'ramp', with = { height = 'tall' } }",
                     {{"ramp", "version = 1\nparameters.height = 1\nlayers.it.formula = 'x * height'"}});
    assert(used.at({5, 0}) == 10 && used.with_parameters({{"tall", 3}}).at({5, 0}) == 15);
    const std::vector<std::uint8_t> pixels{0, 255};
    const Field painted("version = 1\nlayers.it = { image = 'a', span = 100, filter = 'nearest' }", {{"a", pixels, {2, 1}}});
    const lanenoise::Points trees = painted.scatter({0, 0}, {100, 100}, 5);
    assert(trees->count > 90 && trees->x[7] >= 50 && trees->values[7] == 1);
    const lanenoise::Points wood = painted.with_layers({"it", "it"}).scatter_kinds({0, 0}, {100, 100}, {9, 3});
    assert(wood->kind[0] == 0 && wood->kind[wood->count - 1] == 1);
    const Field slope("version = 1\nlayers.it = { coordinate = 'x', rivers = { size = 9, depth = 5, reach = 40 } }");
    assert(slope.river_lines({0, 0}, {100, 100})->lines[0].count > 1);
    assert(hills.bounds(2).low == -1 && hills.at({1, 2}) != hills.with_seed(1).at({1, 2}) && hills.with_finest(50).at({1, 2}) == 0);
    ramp.with_layers({"hills", "ramp"}).fill_grid(Grid<2>{{1, 1}, {1, 2}}, out);
    assert(out[0] == hills.at({1, 2}) && out[1] == 0);

    // The ramp is solid below y = 2x.
    Mesh mesh;
    Chunk<3> chunk{{{4, 4, 4}, {0, 2, 0}}};
    mesh.fill(ramp, chunk);
    const std::size_t triangles = mesh->triangle_count;
    std::vector<float> at_vertices(mesh->vertex_count), samples(6 * 6 * 6);
    ramp.fill_vertices(mesh, at_vertices);
    assert(triangles > 0 && mesh->corner[1] == 2 && mesh->normals[0] < -0.89f && std::abs(at_vertices[3]) < 1e-3f);
    ramp.fill_grid(Grid<3>{{6, 6, 6}, {-1, 1, -1}}, samples);
    mesh.fill_from_samples(samples, chunk);
    assert(mesh->triangle_count == triangles);
    std::vector<Field> levels;
    for (double finest : {1, 2}) levels.push_back(ramp.with_finest(finest));
    Chunk<2> tile{{{4, 2}}, 0, [](const std::array<int, 2> &way) { return way[1] > 0 ? 1u : 0u; }};
    assert((mesh.fill(levels, tile), mesh->vertex_count == 15 - 2));
    tile.max_error = 0.1f;
    assert((mesh.fill(levels, tile), mesh->vertex_count == 4 + 1));
    const Ray down{{3, 9, 1}, {0, -1, 0}, 20, 1}, up{{3, 9, 1}, {0, 1, 0}, 20, 1};
    assert(ramp.cast_ray(Surface::density, down)->distance == 3 && !ramp.cast_ray(Surface::density, up));
    assert(ramp.cast_rays(Surface::heights, {up, down})[1].position[1] == 5);
    std::vector<double> ground(2);
    ramp.fill_ground(Grid<3>{{2, 9, 1}}, ground);
    assert(std::isnan(ground[0]) && ground[1] == 1 && ramp.ground(3, 0, 0, 9) == 5.0 && !ramp.ground(3, 0, 6, 9));

    assert(throws(LANENOISE_BAD_RECIPE, "line 1", [] { Field("version = "); }));
    assert(throws(LANENOISE_BAD_ARGUMENT, "must be 9", [&] { hills.fill_grid(Grid<2>{{3, 3}}, out); }));
    assert(throws(LANENOISE_BAD_ARGUMENT, "2 outputs", [&] { (void)ramp.with_layers({"hills", "ramp"}).cursor<2>(); }));
    const Field moved = std::move(ramp);
    assert(moved.outputs() == 1 && throws(LANENOISE_BAD_ARGUMENT, "NULL", [&] { ramp.at({0}); }));
}
