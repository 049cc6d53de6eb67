namespace CutLift.Diagrams.Exact;

/// <summary>
/// What is left of a row under some fixings, with one level for each free variable. At a 0-1 point z of those,
/// <c>slack = Slack − Linear·z</c> and <c>square = Square + 2·Cross·z + zᵀ·Gram·z</c>, and the row holds if
/// <c>square ≤ slack·|slack|</c>. One instance is filled again for each diagram.
/// </summary>
internal sealed class FreeRow
{
    private double[] ones = [], rowScratch = [], linear = [], cross = [], gram = [], point = [];
    private int[] position = [];
    private BinaryRow? row;

    public int Depth { get; private set; }

    /// <summary>For each level, the place of its variable in the row.</summary>
    public int[] Position => position;

    public double[] Linear => linear;

    public double[] Cross => cross;

    /// <summary>The upper triangle of a symmetric matrix: entry (l, m) is at <c>l·Depth + m</c>.</summary>
    public double[] Gram => gram;

    public double Slack { get; set; }

    public double Square { get; set; }

    /// <summary>Whether the square is that of a norm, so that it is never negative and its root is convex.</summary>
    public bool IsNorm { get; set; }

    /// <summary>No slack or norm is larger than this.</summary>
    public double Size { get; set; }

    /// <summary>
    /// A bound on the rounding error of <c>slack·|slack| − square</c> in doubles; 0 where there is none.
    /// </summary>
    public double SquareError { get; set; }

    /// <summary>Room for one number for each of the row's variables.</summary>
    public Span<double> RowScratch => rowScratch;

    /// <summary>Lays out the levels, and gives the row's point at which every free variable is 0.</summary>
    public Span<double> Start(BinaryRow source, ReadOnlySpan<sbyte> domain)
    {
        int[] variables = source.Variables;
        Buffers.Reserve(ref ones, variables.Length);
        Buffers.Reserve(ref rowScratch, variables.Length);
        Buffers.Reserve(ref position, variables.Length);
        Buffers.Reserve(ref point, domain.Length);
        row = source;
        Depth = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            point[variables[i]] = ones[i] = domain[variables[i]] == 1 ? 1 : 0;
            if (domain[variables[i]] == Domain.Free)
            {
                position[Depth++] = i;
            }
        }

        Buffers.Reserve(ref linear, Depth);
        Buffers.Reserve(ref cross, Depth);
        Buffers.Reserve(ref gram, Depth * Depth);
        return ones.AsSpan(0, variables.Length);
    }

    /// <summary>The model's index of each level's variable.</summary>
    public int[] LevelVariables()
    {
        int[] variables = new int[Depth];
        for (int level = 0; level < Depth; level++)
        {
            variables[level] = row!.Variables[position[level]];
        }

        return variables;
    }

    /// <summary>Asks the feasibility rule itself about the point whose level l is bit <c>Depth − 1 − l</c>.</summary>
    public bool HoldsByRule(ulong bits)
    {
        for (int level = 0; level < Depth; level++)
        {
            point[row!.Variables[position[level]]] = (bits >> (Depth - 1 - level)) & 1;
        }

        return row!.Holds(point);
    }
}
