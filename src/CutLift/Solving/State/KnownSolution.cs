using CutLift.Cuts.Fast;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.State;

/// <summary>The debug mode: fails at the first cut or fixing that loses a solution known to be feasible.</summary>
internal sealed class KnownSolution(double[] point)
{
    public ReadOnlySpan<double> Point => point;

    public static SolverException Lost(string by) => new($"The debug solution was lost by {by}.");

    /// <summary>Whether the solution agrees with the fixings of these variables.</summary>
    public bool IsIn(ReadOnlySpan<sbyte> domain, IEnumerable<int> variables)
    {
        foreach (int variable in variables)
        {
            if (domain[variable] != Domain.Free && domain[variable] != point[variable])
            {
                return false;
            }
        }

        return true;
    }

    public bool IsIn(ReadOnlySpan<sbyte> domain) => IsIn(domain, Enumerable.Range(0, domain.Length));

    /// <summary>A cut must hold wherever its own row's fixings do.</summary>
    public void CheckCut(BinaryRow row, ReadOnlySpan<sbyte> domain, CutBuffer cut)
    {
        if (IsIn(domain, row.Variables) && cut.Violation(point) > 1e-9)
        {
            throw Lost($"a cut from row '{row.Source.Name}'");
        }
    }
}
