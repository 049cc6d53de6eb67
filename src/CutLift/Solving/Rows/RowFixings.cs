using System.Runtime.CompilerServices;

namespace CutLift.Solving.Rows;

/// <summary>The current fixings of one row's variables, as bits by position in the row.</summary>
internal sealed class RowFixings(int[] variables)
{
    private readonly ulong[] words = new ulong[2 * ((variables.Length / 64) + 1)];

    /// <summary>In pairs for 64 positions each: which are fixed at 0, and which at 1.</summary>
    public ReadOnlySpan<ulong> Words => words;

    /// <summary>The number of the row's variables that are not fixed.</summary>
    public int Free { get; private set; }

    public void Read(ReadOnlySpan<sbyte> domain)
    {
        Free = variables.Length;
        for (int word = 0, i = 0; word < words.Length; word += 2)
        {
            ulong zeros = 0, ones = 0;
            for (int end = Math.Min(i + 64, variables.Length); i < end; i++)
            {
                zeros |= (domain[variables[i]] == 0 ? 1UL : 0UL) << i;
                ones |= (domain[variables[i]] == 1 ? 1UL : 0UL) << i;
            }

            (words[word], words[word + 1]) = (zeros, ones);
            Free -= System.Numerics.BitOperations.PopCount(zeros | ones);
        }
    }

    /// <summary>Whether all of some earlier fixings still stand, so that what held under them holds now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Include(ReadOnlySpan<ulong> earlier)
    {
        ulong lost = 0;
        for (int word = 0; word < earlier.Length; word++)
        {
            lost |= earlier[word] & ~words[word];
        }

        return lost == 0;
    }
}
