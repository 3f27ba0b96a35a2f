// Every method of the C# class reaches the C function that it should.

using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading.Tasks;
using LaneNoise;

static class Wrapper
{
    static void Expect(bool truth, string what)
    {
        if (!truth) throw new Exception("wrong: " + what);
    }

    static void Throws<T>(string words, Action work) where T : Exception
    {
        try { work(); }
        catch (T error) when (error.Message.Contains(words)) { return; }
        throw new Exception("no " + typeof(T) + " with " + words);
    }

    static void Main()
    {
        var ramp = new NoiseField("version = 1\noutput = 'ramp'\n[layers]\nramp = { formula = '2 * x - y' }\n'höhe' = { noise = 'perlin', seed = 1, frequency = 0.1 }");
        float[][] singles = { new float[] { 1, 2 }, new float[] { 5, 5 } };
        double[][] doubles = { new double[] { 1, 2 }, new double[] { 5, 5 } };
        Action<float[], float[]>[] fills = {
            (values, slopes) => ramp.FillGrid(values, new[] { 2, 1 }, new long[] { 0, 2 }, new double[] { 1, 1 }, new double[] { 1, 2 }, slopes),
            (values, slopes) => ramp.FillPoints(values, singles, slopes),
            (values, slopes) => ramp.FillPoints(values, doubles, slopes),
        };
        foreach (var fill in fills)
        {
            float[] alone = new float[2], values = new float[2], slopes = new float[4];
            fill(alone, null);
            fill(values, slopes);
            Expect(alone.Concat(values).Concat(slopes).SequenceEqual(new float[] { -3, -1, -3, -1, 2, 2, -1, -1 }), "a fill");
            Throws<NoiseException>("must be 2", () => fill(new float[3], null));
        }
        var gradient = new float[2];
        Expect(ramp.At(3, 1) == 5 && ramp.AtWithGradient(new double[] { 3, 1 }, gradient) == 5 && gradient[1] == -1, "one sample");
        Expect(ramp.Range(new double[] { 0, 0 }, new double[] { 1, 1 })[1] < 2.1, "a range");

        NoiseCursor cursor = ramp.Cursor(2);
        Expect(Enumerable.Range(-20, 40).All(x => cursor.Get(x, 7) == 2 * x - 7), "a cursor");
        Expect(ramp.Cursor(1).Get(4) == 8 && ramp.Cursor(3, 0.5).Get(4, 2, 9) == 3 && ramp.Cursor(4).Get(1, 1, 1, 1) == 1, "its dimensions");
        Expect(ramp.Cursor(new double[] { 1, 2 }, new double[] { 0.5, 0 }).Get(1, 1) == 1, "its origin");
        Throws<ArgumentException>("has 3 entries", () => cursor.Get(1, 2, 3));
        Throws<ArgumentException>("origin has 1", () => ramp.Cursor(new double[2], new double[1]));
        Throws<NoiseException>("dimensions is 0", () => ramp.Cursor(null));
        cursor.Dispose();
        Throws<ObjectDisposedException>("", () => cursor.Get(1, 2));

        NoiseField hills = ramp.WithLayer("höhe"), both = ramp.WithLayers("höhe", "ramp");
        Expect(hills.Bounds(2)[0] == -1 && hills.At(1, 2) != hills.WithSeed(ulong.MaxValue).At(1, 2), "a layer and a seed");
        var used = new NoiseField("version = 1\nparameters.tall = 2\nlayers.it = { use = 'ramp', with = { height = 'tall' } }",
            new RecipeFile("ramp", "version = 1\nparameters.height = 1\nlayers.it.formula = 'x * height'"));
        Expect(used.At(5, 0) == 10 && used.WithParameters(new Dictionary<string, double> { ["tall"] = 3 }).At(5, 0) == 15, "parts");
        var painted = new NoiseField("version = 1\nlayers.it = { image = 'a', span = 100, filter = 'nearest' }",
            new RecipeFile("a", new byte[] { 0, 255 }, new[] { 2, 1 }));
        Scattered trees = painted.Scatter(new double[] { 0, 0 }, new double[] { 100, 100 }, 5);
        Expect(trees.Id.Length > 90 && Array.TrueForAll(trees.X, x => x >= 50) && trees.Values[0][7] == 1, "an image and points");
        Scattered wood = painted.WithLayers("it", "it").ScatterKinds(new double[] { 0, 0 }, new double[] { 100, 100 }, new double[] { 9, 3 });
        Expect(wood.Kind[0] == 0 && wood.Kind[wood.Kind.Length - 1] == 1, "kinds of points");
        var slope = new NoiseField("version = 1\nlayers.it = { coordinate = 'x', rivers = { size = 9, depth = 5, reach = 40 } }");
        RiverLine[] rivers = slope.RiverLines(new double[] { 0, 0 }, new double[] { 100, 100 });
        Expect(rivers.Length > 1 && Array.TrueForAll(rivers, it => it.Points.Length == 3 * it.Widths.Length && it.Widths[1] > 0), "rivers");
        Expect(hills.WithFinest(50).At(1, 2) == 0 && both.Outputs == 2, "a level of detail");
        Parallel.For(0, 100, x => Expect(both.Grid(new[] { 1, 1 }, new long[] { x, 2 })[0] == hills.At(x, 2), "threads"));
        Expect(NoiseField.Version.Contains(".") && NoiseField.Kernel != "", "the version");

        // The ramp is solid below y = 2x.
        var mesh = new NoiseMesh();
        var chunk = new NoiseChunk { Size = new[] { 4, 4, 4 }, Start = new long[] { 0, 2, 0 }, Normals = NoiseNormals.Gradient };
        mesh.Fill(chunk, ramp);
        int triangles = mesh.TriangleCount;
        float[] positions = mesh.Positions, atVertices = new float[mesh.VertexCount];
        ramp.FillVertices(atVertices, mesh);
        Expect(triangles > 0 && mesh.Corner[1] == 2 && mesh.Normals[0] < -0.89f && Math.Abs(atVertices[3]) < 1e-3, "a chunk");
        mesh.FillFromSamples(chunk, ramp.Grid(new[] { 6, 6, 6 }, new long[] { -1, 1, -1 }));
        Expect(mesh.TriangleCount == triangles && mesh.Positions == positions && mesh.Triangles.Max() == mesh.VertexCount - 1, "samples");
        mesh.Fill(new NoiseChunk { Size = new[] { 4, 2 }, Neighbours = way => way[1] > 0 ? 1 : 0, MaxError = 0.1f }, ramp, ramp.WithFinest(2));
        Expect(mesh.VertexCount == 4 + 1, "a simplified tile with a seam");
        mesh.Fill(new NoiseChunk { Size = new[] { 2, 2, 2 }, Start = new long[] { 0, 99, 0 } }, ramp);
        Expect(mesh.VertexCount == 0, "an empty chunk");
        Throws<NoiseException>("within 1", () => mesh.Fill(new NoiseChunk { Size = new[] { 4, 4 }, Neighbours = way => 2 }, ramp));
        mesh.Dispose();
        Throws<ObjectDisposedException>("", () => mesh.Fill(chunk, ramp));
        NoiseRay down = new NoiseRay(3, 9, 1, 0, -1, 0, 20), up = new NoiseRay(3, 9, 1, 0, 1, 0, 20);
        var hits = new NoiseHit[2];
        ramp.CastRays(NoiseSurface.Heights, new[] { up, down }, hits);
        Expect(!hits[0].Found && hits[1].Found && hits[1].Y == 5 && hits[1].NormalZ > 0.4f, "rays");
        Expect(ramp.CastRay(NoiseSurface.Density, down)?.Distance == 3 && ramp.CastRay(NoiseSurface.Density, up) == null, "a ray");
        var ground = new double[2];
        ramp.FillGround(ground, new[] { 2, 9, 1 });
        Expect(double.IsNaN(ground[0]) && ground[1] == 1 && ramp.Ground(3, 0, 0, 9) == 5 && ramp.Ground(3, 0, 6, 9) == null, "the ground");

        Throws<NoiseException>("line 1", () => new NoiseField("version = "));
        Throws<NoiseException>("höhe", () => ramp.WithLayer("hohe"));
        Throws<NoiseException>("dimensions is 0", () => ramp.At());
        Throws<ArgumentException>("NUL", () => ramp.WithLayer("ramp\0"));
        Throws<ArgumentException>("start has 1", () => ramp.Grid(new[] { 2, 2 }, new long[1]));
        Throws<ArgumentException>("negative", () => ramp.Grid(new[] { -2, -2 }));
        Throws<ArgumentException>("more samples", () => ramp.Grid(new[] { 1 << 30, 1 << 30, 16 }));
        Throws<ArgumentException>("one length", () => ramp.FillPoints(new float[2], new[] { new float[2], new float[1] }));
        Throws<ArgumentException>("to has 1", () => ramp.Range(new double[2], new double[1]));
        ramp.Dispose();
        ramp.Dispose();
        Throws<ObjectDisposedException>("", () => ramp.At(1, 2));
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Expect(both.Grid(new[] { 1, 1 }, new long[] { 3, 1 })[1] == 5, "a field outlives the one that it came from");
    }
}
