using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>The binaries that a model fixes by bounds or by rows. Recovery has taken some out of their cones.</summary>
internal sealed class StatedFixings(Model model)
{
    private readonly double[] scratch = new double[model.Variables.Count];

    /// <summary>The entries of a <see cref="Box"/>.</summary>
    public sbyte[] Entries { get; } = new Box(model).Fixings;

    /// <summary>True if a row has at most one free binary left, and the fixings now say all that it does.</summary>
    public bool TryAbsorb(Row row)
    {
        if (row is not LinearRow { Terms: Term[] terms } || Array.Exists(terms, term => Entries[term.Variable] > 1)
            || terms.Count(term => Entries[term.Variable] == Domain.Free) > 1)
        {
            return false;
        }

        (bool takesZero, bool takesOne) = (HoldsWith(0), HoldsWith(1));
        if (takesZero != takesOne)
        {
            int free = terms.Single(term => Entries[term.Variable] == Domain.Free).Variable;
            Entries[free] = takesOne ? (sbyte)1 : (sbyte)0;
        }

        return takesZero || takesOne;

        bool HoldsWith(int value)
        {
            foreach ((int j, _) in terms)
            {
                scratch[j] = Entries[j] == Domain.Free ? value : Entries[j];
            }

            return Feasibility.Violation(model, row, scratch) == 0;
        }
    }
}
