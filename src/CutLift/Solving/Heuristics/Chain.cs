namespace CutLift.Solving.Heuristics;

/// <summary>
/// A move of several flips, each of which mends a row that an earlier one has hurt. Under a cardinality row that is a
/// swap, under assignment rows a reassignment, and under flow rows a detour. Pushing something out of a row that has
/// become too full makes it an exchange.
/// </summary>
internal sealed class Chain(Landscape landscape, Random random)
{
    /// <summary>Each further flip is the best of so many, drawn from those that would mend the row.</summary>
    private const int Draws = 4;

    private readonly List<int> flips = [], hurt = [];
    private readonly bool[] isFlipped = new bool[landscape.Point.Length];

    public List<int> Flips => flips;

    /// <summary>What the flips have added to the energy.</summary>
    public double Delta { get; private set; }

    /// <summary>
    /// Flips a variable and goes on until no rigid row is hurt and the energy has risen by no more than is allowed.
    /// False if it cannot. Either way the caller must then <see cref="Keep"/> or <see cref="Undo"/> the flips.
    /// </summary>
    /// <param name="first">The variable.</param>
    /// <param name="allowed">The rise that ends the chain.</param>
    /// <param name="mostFlips">The longest chain.</param>
    /// <param name="ejections">How often it may go on from a row that is not rigid.</param>
    public bool Build(int first, double allowed, int mostFlips, int ejections)
    {
        Delta = 0;
        hurt.Clear();
        for (int variable = first; variable >= 0 && flips.Count < mostFlips;)
        {
            Delta += landscape.Flip(variable, hurt);
            flips.Add(variable);
            isFlipped[variable] = true;
            int row = LastHurt(rigid: true);
            if (row < 0 && Delta <= allowed)
            {
                return true;
            }

            row = row < 0 && ejections-- > 0 ? LastHurt(rigid: false) : row;
            variable = row < 0 ? -1 : Mender(row);
        }

        return false;
    }

    public void Keep()
    {
        foreach (int variable in flips)
        {
            isFlipped[variable] = false;
        }

        flips.Clear();
    }

    public void Undo()
    {
        for (int i = flips.Count - 1; i >= 0; i--)
        {
            landscape.Flip(flips[i], null);
        }

        Keep();
    }

    private int LastHurt(bool rigid)
    {
        for (int i = hurt.Count - 1; i >= 0; i--)
        {
            if (!landscape.IsStrained(hurt[i]))
            {
                hurt.RemoveAt(i);
            }
            else if (landscape.IsRigid(hurt[i]) == rigid)
            {
                return hurt[i];
            }
        }

        return -1;
    }

    private int Mender(int row)
    {
        ReadOnlySpan<int> movers = landscape.Movers.Of(row, down: landscape.IsTooHigh(row));
        int best = -1;
        double least = double.PositiveInfinity;
        for (int draw = 0; draw < Math.Min(Draws, movers.Length); draw++)
        {
            int variable =
                landscape.Movers.VariableOf(movers[movers.Length <= Draws ? draw : random.Next(movers.Length)]);
            if (!isFlipped[variable] && landscape.Delta(variable) is double delta && delta < least)
            {
                (best, least) = (variable, delta);
            }
        }

        return best;
    }
}
