// lanenoise for C#: drop this file and the native library into a Unity, Godot or .NET project.
// lanenoise.h describes each call. Licensed under MIT or Apache-2.0, as you choose.

using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;

namespace LaneNoise
{
    /// <summary>A mistake in a recipe or a call, in the library's words. The call has written nothing.</summary>
    public sealed class NoiseException : Exception
    {
        /// <summary>1 for a bad argument, 2 for a bad recipe and 3 for a fault in the library.</summary>
        public int Status { get; }

        internal NoiseException(int status, string message) : base(message) { Status = status; }
    }

    /// <summary>A part or an image that a recipe may name, by its name from the recipe's own folder.</summary>
    public sealed class RecipeFile
    {
        internal readonly string Name;
        internal readonly Array Data;
        internal readonly int Kind;
        internal readonly int[] SizeAndChannels = new int[4];

        /// <summary>A part, from its text.</summary>
        public RecipeFile(string name, string text) : this(name, Encoding.UTF8.GetBytes(text), 0, new int[0], 0) { }

        /// <summary>
        /// An image with 1 to 3 sizes, x first, whose samples become 0 to 1. Its channels are grey, or red, green and
        /// blue, and then perhaps alpha.
        /// </summary>
        public RecipeFile(string name, byte[] samples, int[] size, int channels = 1) : this(name, samples, 1, size, channels) { }

        /// <summary>The same with 16 bits.</summary>
        public RecipeFile(string name, ushort[] samples, int[] size, int channels = 1) : this(name, samples, 2, size, channels) { }

        /// <summary>The same with floats, which stay as they are.</summary>
        public RecipeFile(string name, float[] samples, int[] size, int channels = 1) : this(name, samples, 3, size, channels) { }

        RecipeFile(string name, Array data, int kind, int[] size, int channels)
        {
            if (size == null || size.Length > 3) throw new ArgumentException("an image has 1 to 3 axes", nameof(size));
            Name = name;
            Data = data ?? throw new ArgumentNullException("samples");
            Kind = kind;
            size.CopyTo(SizeAndChannels, 0);
            SizeAndChannels[3] = channels;
        }
    }

    /// <summary>A stretch of one river, from <see cref="NoiseField.RiverLines"/>. It runs downstream.</summary>
    public sealed class RiverLine
    {
        /// <summary>Three numbers for each point: its x, its y and the level of the water there.</summary>
        public double[] Points { get; }

        /// <summary>The river's width at each point.</summary>
        public double[] Widths { get; }

        /// <summary>Whether it is the river's way through a lake.</summary>
        public bool IsInLake { get; }

        internal RiverLine(IntPtr lines, int number)
        {
            // A lanenoise_line is a count, two addresses and an int, which take the room of four addresses.
            Func<int, int> Place = member => (4 * number + member) * IntPtr.Size;
            int count = (int)Marshal.ReadIntPtr(lines, Place(0));
            Marshal.Copy(Marshal.ReadIntPtr(lines, Place(1)), Points = new double[3 * count], 0, 3 * count);
            Marshal.Copy(Marshal.ReadIntPtr(lines, Place(2)), Widths = new double[count], 0, count);
            IsInLake = Marshal.ReadInt32(lines, Place(3)) != 0;
        }
    }

    /// <summary>The points of <see cref="NoiseField.Scatter"/>.</summary>
    public sealed class Scattered
    {
        /// <summary>Each point's first coordinate.</summary>
        public double[] X { get; }

        /// <summary>Its second.</summary>
        public double[] Y { get; }

        /// <summary>A random number below 2^48, which is the same in every box.</summary>
        public long[] Id { get; }

        /// <summary>For each of the field's outputs, its value at each point. The first is the density.</summary>
        public float[][] Values { get; }

        /// <summary>From <see cref="NoiseField.ScatterKinds"/>, the number of the output that is each point's density. Otherwise 0.</summary>
        public byte[] Kind { get; }

        internal Scattered(IntPtr points, int outputs)
        {
            // A lanenoise_points is a count and five addresses.
            Func<int, IntPtr> Member = place => Marshal.ReadIntPtr(points, place * IntPtr.Size);
            int count = (int)Member(0);
            Marshal.Copy(Member(1), X = new double[count], 0, count);
            Marshal.Copy(Member(2), Y = new double[count], 0, count);
            Marshal.Copy(Member(3), Id = new long[count], 0, count);
            Marshal.Copy(Member(5), Kind = new byte[count], 0, count);
            Values = new float[outputs][];
            for (int i = 0; i < outputs; i++)
                Marshal.Copy((IntPtr)((long)Member(4) + 4L * count * i), Values[i] = new float[count], 0, count);
        }
    }

    /// <summary>How a field says what is solid.</summary>
    public enum NoiseSurface
    {
        /// <summary>A 3D field, which is solid where it is above 0.</summary>
        Density,

        /// <summary>A height map over x and z, with y up.</summary>
        Heights,
    }

    /// <summary>A ray for <see cref="NoiseField.CastRay"/>.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct NoiseRay
    {
        /// <summary>Where it starts.</summary>
        public double X, Y, Z;

        /// <summary>The way that it goes. This may have any length but 0.</summary>
        public double DirectionX, DirectionY, DirectionZ;

        /// <summary>How far it goes: at most 2^24 steps.</summary>
        public double Length;

        /// <summary>The distance between its samples. It may pass through anything that is thinner.</summary>
        public double Step;

        /// <summary>From a start, a direction, a length and a step.</summary>
        public NoiseRay(double x, double y, double z, double directionX, double directionY, double directionZ, double length, double step = 1)
        {
            X = x; Y = y; Z = z;
            DirectionX = directionX; DirectionY = directionY; DirectionZ = directionZ;
            Length = length; Step = step;
        }
    }

    /// <summary>Where a ray first meets what is solid.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct NoiseHit
    {
        /// <summary>From the ray's start. It is 0 if the start is solid.</summary>
        public double Distance;

        /// <summary>Its position.</summary>
        public double X, Y, Z;

        /// <summary>It points into the air, and has a length of 1.</summary>
        public float NormalX, NormalY, NormalZ;

#pragma warning disable 649 // The native library writes it.
        int found;
#pragma warning restore 649

        /// <summary>False for a miss, where all the rest is 0.</summary>
        public bool Found => found != 0;
    }

    /// <summary>Where a mesh's normals come from.</summary>
    public enum NoiseNormals
    {
        /// <summary>The differences between the samples around each vertex. They cost next to nothing.</summary>
        Samples,

        /// <summary>The field's analytic gradient at each vertex.</summary>
        Gradient,
    }

    /// <summary>A box of a density, or with two axes of a height map. lanenoise_chunk in lanenoise.h has its rules.</summary>
    public sealed class NoiseChunk
    {
        /// <summary>The cells along each axis. The next chunk starts where this one ends.</summary>
        public int[] Size;

        /// <summary>As for <see cref="NoiseField.FillGrid"/>.</summary>
        public long[] Start;

        /// <summary>Likewise. Each level's step is twice that of the level before.</summary>
        public double[] Origin, Step;

        /// <summary>Its level of detail, where 0 is the finest.</summary>
        public int Level;

        /// <summary>The level of what touches the chunk in a direction, such as { 1, 0, -1 }. Unless given, all are the chunk's own.</summary>
        public Func<int[], int> Neighbours;

        /// <summary>Where the normals come from.</summary>
        public NoiseNormals Normals;

        /// <summary>For a height map: simplifies the mesh, but keeps it within this height of every sample.</summary>
        public float? MaxError;

        /// <summary>Calls native code with this as a lanenoise_chunk, and gives its status.</summary>
        internal int Lend(Func<Native.Chunk[], int> call)
        {
            UIntPtr[] sizes = NoiseField.Sizes(Size);
            NoiseField.OneForEachAxis(Start, sizes.Length, nameof(Start));
            NoiseField.OneForEachAxis(Origin, sizes.Length, nameof(Origin));
            NoiseField.OneForEachAxis(Step, sizes.Length, nameof(Step));
            uint[] around = Neighbours == null ? null : new uint[sizes.Length == 2 ? 9 : 27];
            for (int place = 0; place < around?.Length; place++)
            {
                int[] direction = { place % 3 - 1, place / 3 % 3 - 1, place / 9 - 1 };
                Array.Resize(ref direction, sizes.Length);
                if (place != around.Length / 2) around[place] = Unsigned(Neighbours(direction));
            }
            float[] maxError = MaxError.HasValue ? new[] { MaxError.Value } : null;
            using (var pins = new Pins(new Array[] { sizes, Start, Origin, Step, around, maxError }))
            {
                IntPtr[] at = pins.Addresses;
                return call(new[]
                {
                    new Native.Chunk
                    {
                        Dimensions = NoiseField.Length(sizes), Size = at[0], Start = at[1], Origin = at[2], Step = at[3],
                        Neighbours = at[4], MaxError = at[5], Level = Unsigned(Level), Normals = Normals,
                    },
                });
            }
        }

        static uint Unsigned(int level) =>
            level < 0 ? throw new ArgumentOutOfRangeException(nameof(level), level, "a level is negative") : (uint)level;
    }

    /// <summary>
    /// Indexed triangles with y up. Use one for chunk after chunk: its arrays only grow, so they may be longer than the counts
    /// need. Give each thread its own.
    /// </summary>
    public sealed class NoiseMesh : IDisposable
    {
        internal readonly MeshHandle Handle;

        /// <summary>Makes an empty one.</summary>
        public NoiseMesh() => NoiseField.Succeed(Native.lanenoise_mesh_new(out Handle));

        /// <summary>Where the chunk's first sample lies in the world. For a height map, its y is 0.</summary>
        public double[] Corner { get; } = new double[3];

        /// <summary>How many vertices there are.</summary>
        public int VertexCount { get; private set; }

        /// <summary>How many triangles there are.</summary>
        public int TriangleCount { get; private set; }

        /// <summary>Three floats for each vertex: its offset from the corner.</summary>
        public float[] Positions { get; private set; } = new float[0];

        /// <summary>Three for each vertex. They point into the air, and have a length of 1.</summary>
        public float[] Normals { get; private set; } = new float[0];

        /// <summary>Three vertices for each triangle, counter-clockwise as seen from the air when the axes are right-handed.</summary>
        public int[] Triangles { get; private set; } = new int[0];

        /// <summary>Replaces it by a chunk's mesh. One field serves every level; of more, each level from 0 up has its own.</summary>
        public void Fill(NoiseChunk chunk, params NoiseField[] fields)
        {
            if (fields == null || Array.IndexOf(fields, null) >= 0) throw new ArgumentNullException(nameof(fields));
            FieldHandle[] handles = Array.ConvertAll(fields, field => field.Handle);
            var isHeld = new bool[handles.Length];
            try
            {
                // A list of handles is not kept alive by the call, as a single one is.
                for (int i = 0; i < handles.Length; i++) handles[i].DangerousAddRef(ref isHeld[i]);
                IntPtr[] raw = Array.ConvertAll(handles, handle => handle.DangerousGetHandle());
                Write(chunk, plain => Native.lanenoise_mesh_chunk(raw, NoiseField.Length(raw), plain, Handle));
            }
            finally
            {
                for (int i = 0; i < handles.Length; i++)
                    if (isHeld[i]) handles[i].DangerousRelease();
            }
        }

        /// <summary>
        /// The same from your own samples of a density. They are a grid that starts one sample before the chunk and has two more
        /// than its size, along each axis. No neighbour may be coarser.
        /// </summary>
        public void FillFromSamples(NoiseChunk chunk, float[] samples) =>
            Write(chunk, plain => Native.lanenoise_mesh_samples(samples, NoiseField.Length(samples), plain, Handle));

        /// <summary>Frees its native memory. The arrays stay valid.</summary>
        public void Dispose()
        {
            lock (Handle) Handle.Dispose();
        }

        void Write(NoiseChunk chunk, Func<Native.Chunk[], int> call)
        {
            // Two threads in one mesh would corrupt native memory.
            lock (Handle)
            {
                NoiseField.Succeed((chunk ?? throw new ArgumentNullException(nameof(chunk))).Lend(call));
                // A lanenoise_mesh is three doubles, two counts and three addresses.
                IntPtr mesh = Handle.DangerousGetHandle();
                Func<int, IntPtr> Member = place => Marshal.ReadIntPtr(mesh, 24 + place * IntPtr.Size);
                Marshal.Copy(mesh, Corner, 0, 3);
                VertexCount = (int)Member(0);
                TriangleCount = (int)Member(1);
                Marshal.Copy(Member(2), Positions = WithRoom(Positions, VertexCount), 0, 3 * VertexCount);
                Marshal.Copy(Member(3), Normals = WithRoom(Normals, VertexCount), 0, 3 * VertexCount);
                Marshal.Copy(Member(4), Triangles = WithRoom(Triangles, TriangleCount), 0, 3 * TriangleCount);
            }
        }

        static T[] WithRoom<T>(T[] array, int triples) => array.Length >= 3 * triples ? array : new T[3 * (triples + triples / 4)];
    }

    /// <summary>
    /// A recipe that is ready to be sampled, by any number of threads at once. Arrays have x first, and grids
    /// run along x fastest. Several outputs lie one after another.
    /// </summary>
    public sealed class NoiseField : IDisposable
    {
        readonly FieldHandle handle;

        internal FieldHandle Handle => handle;

        /// <summary>Reads a recipe in TOML or JSON.</summary>
        public NoiseField(string recipe)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(recipe ?? throw new ArgumentNullException(nameof(recipe)));
            Succeed(Native.lanenoise_field_new(bytes, Length(bytes), out handle));
        }

        /// <summary>Reads a recipe with the parts and images that it names.</summary>
        public NoiseField(string recipe, params RecipeFile[] files)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(recipe ?? throw new ArgumentNullException(nameof(recipe)));
            if (files == null || Array.IndexOf(files, null) >= 0) throw new ArgumentNullException(nameof(files));
            using (Pins names = new Pins(Names(Array.ConvertAll(files, file => file.Name))), data = new Pins(Array.ConvertAll(files, file => file.Data)))
            {
                var plain = new Native.File[files.Length];
                for (int i = 0; i < files.Length; i++)
                {
                    UIntPtr[] size = Sizes(files[i].SizeAndChannels);
                    plain[i] = new Native.File
                    {
                        Name = names.Addresses[i], Data = data.Addresses[i], Length = Length(files[i].Data), Kind = files[i].Kind,
                        Width = size[0], Height = size[1], Slices = size[2], Channels = size[3],
                    };
                }
                Succeed(Native.lanenoise_field_new_with_files(bytes, Length(bytes), plain, Length(plain), out handle));
            }
        }

        NoiseField(int status, FieldHandle made)
        {
            Succeed(status);
            handle = made;
        }

        /// <summary>The native library's version.</summary>
        public static string Version => Text(Native.lanenoise_version());

        /// <summary>The kernel that fields run on here. All give the same bits.</summary>
        public static string Kernel => Text(Native.lanenoise_kernel());

        /// <summary>How many outputs there are: one, unless the field comes from <see cref="WithLayers"/>.</summary>
        public int Outputs => (int)Native.lanenoise_field_outputs(handle);

        /// <summary>Frees the field, once any calls on it have ended. Fields that were made from it stay valid.</summary>
        public void Dispose() => handle.Dispose();

        /// <summary>A new field of another world, as from the command's --seed.</summary>
        public NoiseField WithSeed(ulong seed) =>
            new NoiseField(Native.lanenoise_field_with_seed(handle, seed, out FieldHandle made), made);

        /// <summary>A new field whose octaves fade out as their wavelength falls from twice this to this.</summary>
        public NoiseField WithFinest(double wavelength) =>
            new NoiseField(Native.lanenoise_field_with_finest(handle, wavelength, out FieldHandle made), made);

        /// <summary>A new field of any of the recipe's layers.</summary>
        public NoiseField WithLayer(string name) => WithLayers(name);

        /// <summary>A new field with one output for each name, which share their work.</summary>
        public NoiseField WithLayers(params string[] names)
        {
            using (var pins = new Pins(Names(names)))
                return new NoiseField(Native.lanenoise_field_with_layers(handle, pins.Addresses, Length(names), out FieldHandle made), made);
        }

        /// <summary>A new field with some of the recipe's parameters set. What was set before stays.</summary>
        public NoiseField WithParameters(IReadOnlyDictionary<string, double> settings)
        {
            var names = new List<string>((settings ?? throw new ArgumentNullException(nameof(settings))).Keys).ToArray();
            double[] values = Array.ConvertAll(names, name => settings[name]);
            using (var pins = new Pins(Names(names)))
                return new NoiseField(Native.lanenoise_field_with_parameters(handle, pins.Addresses, values, Length(names), out FieldHandle made), made);
        }

        /// <summary>The values on a grid, in a new array. See <see cref="FillGrid"/>.</summary>
        public float[] Grid(int[] size, long[] start = null, double[] origin = null, double[] step = null)
        {
            long length = Outputs;
            foreach (UIntPtr side in Sizes(size)) length = Math.Min(length * (long)side, 1L << 31);
            if (length > int.MaxValue) throw new ArgumentException("the grid has more samples than an array holds", nameof(size));
            var values = new float[length];
            FillGrid(values, size, start, origin, step);
            return values;
        }

        /// <summary>
        /// Writes the values on a grid. Sample i of an axis lies at origin + (start + i) * step, which are 0, 0 and 1
        /// unless given. A gradient gets all the slopes along x, then all those along y, and so on.
        /// </summary>
        public void FillGrid(float[] values, int[] size, long[] start = null, double[] origin = null, double[] step = null,
                             float[] gradient = null)
        {
            UIntPtr[] sizes = Sizes(size);
            OneForEachAxis(start, size.Length, nameof(start));
            OneForEachAxis(origin, size.Length, nameof(origin));
            OneForEachAxis(step, size.Length, nameof(step));
            Succeed(gradient == null
                ? Native.lanenoise_fill_grid(handle, Length(size), sizes, start, origin, step, values, Length(values))
                : Native.lanenoise_fill_grid_with_gradient(handle, Length(size), sizes, start, origin, step, values, Length(values),
                                                           gradient, Length(gradient)));
        }

        /// <summary>Writes the values at points, given as one array of coordinates for each axis.</summary>
        public void FillPoints(float[] values, float[][] points, float[] gradient = null)
        {
            UIntPtr count = Count(points);
            using (var pins = new Pins(points))
                Succeed(gradient == null
                    ? Native.lanenoise_fill_points_float(handle, Length(points), pins.Addresses, count, values, Length(values))
                    : Native.lanenoise_fill_points_float_with_gradient(handle, Length(points), pins.Addresses, count, values,
                                                                       Length(values), gradient, Length(gradient)));
        }

        /// <summary>The same, for coordinates that keep their precision far from the origin.</summary>
        public void FillPoints(float[] values, double[][] points, float[] gradient = null)
        {
            UIntPtr count = Count(points);
            using (var pins = new Pins(points))
                Succeed(gradient == null
                    ? Native.lanenoise_fill_points_double(handle, Length(points), pins.Addresses, count, values, Length(values))
                    : Native.lanenoise_fill_points_double_with_gradient(handle, Length(points), pins.Addresses, count, values,
                                                                        Length(values), gradient, Length(gradient)));
        }

        /// <summary>The value at one position, for a field of one output. For many, the fills are much faster.</summary>
        public float At(params double[] position)
        {
            Succeed(Native.lanenoise_at(handle, Length(position), position, out float value, (UIntPtr)1));
            return value;
        }

        /// <summary>As <see cref="At"/>, and writes a slope for each axis.</summary>
        public float AtWithGradient(double[] position, float[] gradient)
        {
            Succeed(Native.lanenoise_at_with_gradient(handle, Length(position), position, out float value, (UIntPtr)1,
                                                      gradient, Length(gradient)));
            return value;
        }

        /// <summary>A cursor in so many dimensions, for a field of one output. Sample i of an axis lies at i * step.</summary>
        public NoiseCursor Cursor(int dimensions, double step = 1)
        {
            if (dimensions < 1 || dimensions > 4) throw new ArgumentOutOfRangeException(nameof(dimensions), dimensions, "it must be from 1 to 4");
            return Cursor(Array.ConvertAll(new double[dimensions], _ => step));
        }

        /// <summary>The same with a step for each axis. Sample i of an axis lies at origin + i * step.</summary>
        public NoiseCursor Cursor(double[] step, double[] origin = null)
        {
            OneForEachAxis(origin, (int)Length(step), nameof(origin));
            Succeed(Native.lanenoise_cursor_new(handle, Length(step), origin, step, out CursorHandle made));
            return new NoiseCursor(made, step.Length);
        }

        /// <summary>For each output, the least and then the greatest value that it can take.</summary>
        public float[] Bounds(int dimensions)
        {
            if (dimensions < 0) throw new ArgumentOutOfRangeException(nameof(dimensions), dimensions, "it must be from 1 to 4");
            var ends = new float[2 * Outputs];
            Succeed(Native.lanenoise_bounds(handle, (UIntPtr)dimensions, ends, Length(ends)));
            return ends;
        }

        /// <summary>For each output, the ends of a range that holds every value in the box between two corners.</summary>
        public float[] Range(double[] from, double[] to)
        {
            OneForEachAxis(to, (int)Length(from), nameof(to));
            var ends = new float[2 * Outputs];
            Succeed(Native.lanenoise_range(handle, Length(from), from, to, ends, Length(ends)));
            return ends;
        }

        /// <summary>
        /// The 2D points in a box, which holds its corner from but not its corner to. No two are closer than the spacing,
        /// and each is kept with the chance that the first output gives there. Boxes that abut give the points of their union.
        /// </summary>
        public Scattered Scatter(double[] from, double[] to, double spacing, ulong seed = 0)
        {
            OneForEachAxis(from, 2, nameof(from));
            OneForEachAxis(to, 2, nameof(to));
            Succeed(Native.lanenoise_scatter(handle, from, to, spacing, seed, out IntPtr points));
            try { return new Scattered(points, Outputs); }
            finally { Native.lanenoise_points_free(points); }
        }

        /// <summary>
        /// The same, with a kind of point for each of the spacings, whose density is the output in the same place. No two points
        /// are closer than the mean of their spacings, and earlier kinds win. With a tile they repeat after that width and height.
        /// </summary>
        public Scattered ScatterKinds(double[] from, double[] to, double[] spacings, ulong seed = 0, double[] tile = null)
        {
            OneForEachAxis(from, 2, nameof(from));
            OneForEachAxis(to, 2, nameof(to));
            OneForEachAxis(tile, 2, nameof(tile));
            Succeed(Native.lanenoise_scatter_kinds(handle, from, to, spacings, Length(spacings), seed, tile, out IntPtr points));
            try { return new Scattered(points, Outputs); }
            finally { Native.lanenoise_points_free(points); }
        }

        /// <summary>The rivers in the box between two corners, as lines along their middles.</summary>
        public RiverLine[] RiverLines(double[] from, double[] to)
        {
            OneForEachAxis(from, 2, nameof(from));
            OneForEachAxis(to, 2, nameof(to));
            Succeed(Native.lanenoise_river_lines(handle, from, to, out IntPtr found));
            try
            {
                var lines = new RiverLine[(int)Marshal.ReadIntPtr(found)];
                for (int i = 0; i < lines.Length; i++)
                    lines[i] = new RiverLine(Marshal.ReadIntPtr(found, IntPtr.Size), i);
                return lines;
            }
            finally { Native.lanenoise_lines_free(found); }
        }

        /// <summary>Where a ray first meets what is solid, if it does.</summary>
        public NoiseHit? CastRay(NoiseSurface surface, NoiseRay ray)
        {
            var hits = new NoiseHit[1];
            CastRays(surface, new[] { ray }, hits);
            return hits[0].Found ? hits[0] : (NoiseHit?)null;
        }

        /// <summary>Writes the hit of each ray. This is much faster than casting them one by one.</summary>
        public void CastRays(NoiseSurface surface, NoiseRay[] rays, NoiseHit[] hits)
        {
            if (Length(hits) != Length(rays)) throw new ArgumentException("there must be one hit for each ray", nameof(hits));
            Succeed(Native.lanenoise_cast_rays(handle, surface, rays, Length(rays), hits));
        }

        /// <summary>For a density with y up: the height of the highest solid sample among the multiples of step from low to high.</summary>
        public double? Ground(double x, double z, double low, double high, double step = 1)
        {
            Succeed(Native.lanenoise_ground(handle, x, z, low, high, step, out double height));
            return double.IsNaN(height) ? (double?)null : height;
        }

        /// <summary>The same for each column of a 3D grid, with x running fastest. A column without ground gets NaN.</summary>
        public void FillGround(double[] heights, int[] size, long[] start = null, double[] origin = null, double[] step = null)
        {
            OneForEachAxis(size, 3, nameof(size));
            OneForEachAxis(start, 3, nameof(start));
            OneForEachAxis(origin, 3, nameof(origin));
            OneForEachAxis(step, 3, nameof(step));
            Succeed(Native.lanenoise_fill_ground(handle, Sizes(size), start, origin, step, heights, Length(heights)));
        }

        /// <summary>Writes the value at each of a mesh's vertices, such as a material's weight.</summary>
        public void FillVertices(float[] values, NoiseMesh mesh)
        {
            lock ((mesh ?? throw new ArgumentNullException(nameof(mesh))).Handle)
                Succeed(Native.lanenoise_fill_vertices(handle, mesh.Handle, values, Length(values)));
        }

        internal static UIntPtr Length(Array array) => (UIntPtr)(array?.Length ?? 0);

        internal static UIntPtr[] Sizes(int[] size) =>
            Array.ConvertAll(size ?? throw new ArgumentNullException(nameof(size)), side =>
                side < 0 ? throw new ArgumentOutOfRangeException(nameof(size), side, "a size is negative") : (UIntPtr)side);

        static UIntPtr Count(Array[] points)
        {
            if (points == null) throw new ArgumentNullException(nameof(points));
            if (Array.Exists(points, list => list == null || list.Length != points[0].Length))
                throw new ArgumentException("each axis needs a list, and all of one length", nameof(points));
            return points.Length == 0 ? UIntPtr.Zero : Length(points[0]);
        }

        // The native library cannot see how long these are.
        internal static void OneForEachAxis(Array array, int axes, string name)
        {
            if (array != null && array.Length != axes)
                throw new ArgumentException($"{name} has {array.Length} entries, but there are {axes} axes", name);
        }

        internal static void Succeed(int status)
        {
            if (status != 0) throw new NoiseException(status, Text(Native.lanenoise_last_error()));
        }

        static string Text(IntPtr text)
        {
            int length = 0;
            while (Marshal.ReadByte(text, length) != 0) length++;
            var bytes = new byte[length];
            Marshal.Copy(text, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }

        static byte[][] Names(string[] names) =>
            Array.ConvertAll(names ?? throw new ArgumentNullException(nameof(names)), name =>
                name == null || name.IndexOf('\0') >= 0
                    ? throw new ArgumentException("a name is null or holds a NUL", nameof(names))
                    : Encoding.UTF8.GetBytes(name + "\0"));
    }

    /// <summary>Holds some arrays still, so that their addresses can be passed. That of null is 0.</summary>
    sealed class Pins : IDisposable
    {
        readonly GCHandle[] pins;
        public readonly IntPtr[] Addresses;

        public Pins(Array[] arrays)
        {
            pins = Array.ConvertAll(arrays, array => GCHandle.Alloc(array, GCHandleType.Pinned));
            Addresses = Array.ConvertAll(pins, pin => pin.AddrOfPinnedObject());
        }

        public void Dispose() => Array.ForEach(pins, pin => pin.Free());
    }

    /// <summary>
    /// Gives a field's samples on a grid one at a time, for nested loops. When calls come close together, it fills a small
    /// box of the grid around them, and answers from there. It keeps up to 2 MiB. Give each thread its own.
    /// </summary>
    public sealed class NoiseCursor : IDisposable
    {
        readonly CursorHandle handle;
        readonly int dimensions;
        int isInUse;

        internal NoiseCursor(CursorHandle made, int axes)
        {
            handle = made;
            dimensions = axes;
        }

        /// <summary>The value of the sample with this index, in 1D.</summary>
        public float Get(long x) => Get(1, new Native.Index { X = x });

        /// <summary>The same in 2D.</summary>
        public float Get(long x, long y) => Get(2, new Native.Index { X = x, Y = y });

        /// <summary>The same in 3D.</summary>
        public float Get(long x, long y, long z) => Get(3, new Native.Index { X = x, Y = y, Z = z });

        /// <summary>The same in 4D.</summary>
        public float Get(long x, long y, long z, long w) => Get(4, new Native.Index { X = x, Y = y, Z = z, W = w });

        /// <summary>Frees the cursor's samples.</summary>
        public void Dispose() => handle.Dispose();

        float Get(int axes, Native.Index index)
        {
            if (axes != dimensions) throw new ArgumentException($"the index has {axes} entries, but the cursor has {dimensions} dimensions");
            // Two threads in one cursor would corrupt native memory.
            if (Interlocked.Exchange(ref isInUse, 1) != 0)
                throw new InvalidOperationException("another thread is using this cursor; give each thread its own");
            try
            {
                NoiseField.Succeed(Native.lanenoise_cursor_get(handle, ref index, out float value));
                return value;
            }
            finally { Volatile.Write(ref isInUse, 0); }
        }
    }

    sealed class CursorHandle : SafeHandle
    {
        public CursorHandle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected override bool ReleaseHandle()
        {
            Native.lanenoise_cursor_free(handle);
            return true;
        }
    }

    sealed class MeshHandle : SafeHandle
    {
        public MeshHandle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected override bool ReleaseHandle()
        {
            Native.lanenoise_mesh_free(handle);
            return true;
        }
    }

    sealed class FieldHandle : SafeHandle
    {
        public FieldHandle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected override bool ReleaseHandle()
        {
            Native.lanenoise_field_free(handle);
            return true;
        }
    }

    static class Native
    {
#if (UNITY_IOS || UNITY_WEBGL) && !UNITY_EDITOR
        const string Library = "__Internal";
#else
        const string Library = "lanenoise_c";
#endif
        const CallingConvention C = CallingConvention.Cdecl;

        [StructLayout(LayoutKind.Sequential)]
        public struct File
        {
            public IntPtr Name, Data;
            public UIntPtr Length;
            public int Kind;
            public UIntPtr Width, Height, Slices, Channels;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Index
        {
            public long X, Y, Z, W;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Chunk
        {
            public UIntPtr Dimensions;
            public IntPtr Size, Start, Origin, Step, Neighbours, MaxError;
            public uint Level;
            public NoiseNormals Normals;
        }

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_mesh_new(out MeshHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_mesh_chunk(IntPtr[] fields, UIntPtr count, Chunk[] chunk, MeshHandle mesh);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_mesh_samples(float[] samples, UIntPtr length, Chunk[] chunk, MeshHandle mesh);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_vertices(FieldHandle field, MeshHandle mesh, [Out] float[] values, UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern void lanenoise_mesh_free(IntPtr mesh);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_cast_rays(FieldHandle field, NoiseSurface surface, NoiseRay[] rays, UIntPtr count,
            [Out] NoiseHit[] hits);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_ground(FieldHandle field, double x, double z, double low, double high, double step,
            out double height);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_ground(FieldHandle field, UIntPtr[] size, long[] start, double[] origin,
            double[] step, [Out] double[] heights, UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_cursor_new(FieldHandle field, UIntPtr dimensions, double[] origin, double[] step,
            out CursorHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_cursor_get(CursorHandle cursor, ref Index index, out float value);

        [DllImport(Library, CallingConvention = C)]
        public static extern void lanenoise_cursor_free(IntPtr cursor);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_scatter(FieldHandle field, double[] from, double[] to, double spacing, ulong seed,
            out IntPtr points);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_scatter_kinds(FieldHandle field, double[] from, double[] to, double[] spacings,
            UIntPtr count, ulong seed, double[] tile, out IntPtr points);

        [DllImport(Library, CallingConvention = C)]
        public static extern void lanenoise_points_free(IntPtr points);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_river_lines(FieldHandle field, double[] from, double[] to, out IntPtr lines);

        [DllImport(Library, CallingConvention = C)]
        public static extern void lanenoise_lines_free(IntPtr lines);

        [DllImport(Library, CallingConvention = C)]
        public static extern IntPtr lanenoise_version();

        [DllImport(Library, CallingConvention = C)]
        public static extern IntPtr lanenoise_kernel();

        [DllImport(Library, CallingConvention = C)]
        public static extern IntPtr lanenoise_last_error();

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_new(byte[] recipe, UIntPtr length, out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_new_with_files(byte[] recipe, UIntPtr length, File[] files,
            UIntPtr count, out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_with_parameters(FieldHandle field, IntPtr[] names, double[] values,
            UIntPtr count, out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_with_seed(FieldHandle field, ulong seed, out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_with_finest(FieldHandle field, double wavelength,
            out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_field_with_layers(FieldHandle field, IntPtr[] names, UIntPtr count,
            out FieldHandle made);

        [DllImport(Library, CallingConvention = C)]
        public static extern UIntPtr lanenoise_field_outputs(FieldHandle field);

        [DllImport(Library, CallingConvention = C)]
        public static extern void lanenoise_field_free(IntPtr field);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_grid(FieldHandle field, UIntPtr dimensions, UIntPtr[] size,
            long[] start, double[] origin, double[] step, [Out] float[] values, UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_grid_with_gradient(FieldHandle field, UIntPtr dimensions,
            UIntPtr[] size, long[] start, double[] origin, double[] step, [Out] float[] values, UIntPtr length,
            [Out] float[] gradient, UIntPtr gradientLength);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_points_float(FieldHandle field, UIntPtr dimensions, IntPtr[] points,
            UIntPtr count, [Out] float[] values, UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_points_float_with_gradient(FieldHandle field, UIntPtr dimensions,
            IntPtr[] points, UIntPtr count, [Out] float[] values, UIntPtr length, [Out] float[] gradient,
            UIntPtr gradientLength);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_points_double(FieldHandle field, UIntPtr dimensions, IntPtr[] points,
            UIntPtr count, [Out] float[] values, UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_fill_points_double_with_gradient(FieldHandle field, UIntPtr dimensions,
            IntPtr[] points, UIntPtr count, [Out] float[] values, UIntPtr length, [Out] float[] gradient,
            UIntPtr gradientLength);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_at(FieldHandle field, UIntPtr dimensions, double[] position, out float value,
            UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_at_with_gradient(FieldHandle field, UIntPtr dimensions, double[] position,
            out float value, UIntPtr length, [Out] float[] gradient, UIntPtr gradientLength);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_bounds(FieldHandle field, UIntPtr dimensions, [Out] float[] values,
            UIntPtr length);

        [DllImport(Library, CallingConvention = C)]
        public static extern int lanenoise_range(FieldHandle field, UIntPtr dimensions, double[] from, double[] to,
            [Out] float[] values, UIntPtr length);
    }
}
