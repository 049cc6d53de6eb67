using System.Runtime.CompilerServices;

namespace CutLift.Diagrams;

/// <summary>Scratch arrays that only ever grow, so that a warm kernel allocates nothing.</summary>
internal static class Buffers
{
    /// <summary>Makes room for at least this many items; the old ones may be lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            array = new T[length + (length / 2)];
        }
    }
}
