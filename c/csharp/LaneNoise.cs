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

        internal Scattered(IntPtr points, int outputs)
        {
            // A lanenoise_points is a count and four addresses.
            Func<int, IntPtr> Member = place => Marshal.ReadIntPtr(points, place * IntPtr.Size);
            int count = (int)Member(0);
            Marshal.Copy(Member(1), X = new double[count], 0, count);
            Marshal.Copy(Member(2), Y = new double[count], 0, count);
            Marshal.Copy(Member(3), Id = new long[count], 0, count);
            Values = new float[outputs][];
            for (int i = 0; i < outputs; i++)
                Marshal.Copy((IntPtr)((long)Member(4) + 4L * count * i), Values[i] = new float[count], 0, count);
        }
    }

    /// <summary>
    /// A recipe that is ready to be sampled, by any number of threads at once. Arrays have x first, and grids
    /// run along x fastest. Several outputs lie one after another.
    /// </summary>
    public sealed class NoiseField : IDisposable
    {
        readonly FieldHandle handle;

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

        static UIntPtr Length(Array array) => (UIntPtr)(array?.Length ?? 0);

        static UIntPtr[] Sizes(int[] size) =>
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
        static void OneForEachAxis(Array array, int axes, string name)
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

        /// <summary>Holds some arrays still, so that their addresses can be passed.</summary>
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
        public static extern void lanenoise_points_free(IntPtr points);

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
