using CutLift.Cuts;
using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.Strengthening;

/// <summary>
/// Cuts in (x, t) for <c>a·x + ‖Dx − h‖ ≤ b + t</c> with binaries x. Each is a plane under the norm at every 0-1 point:
/// a lifted one from the table of a narrow row, or the polymatroid plane of the diagonal part blended with a tangent.
/// </summary>
internal sealed class HeadCuts
{
    private readonly ConeCutter cutter = new() { FewestToSplit = 0 };
    private readonly HeadCutter lifter = new();
    private readonly CutBuffer found = new();
    private readonly BinaryCone cone;
    private readonly Term[] head;
    private readonly double leastHead;

    private HeadCuts(Model model, ConeRow row)
    {
        ILookup<bool, Term> terms = row.Terms.ToLookup(t => model.Variables[t.Variable].Kind == VariableKind.Binary);
        var binaryPart = new ConeRow(row.Name, terms[true], row.Scale, row.Norm, row.Upper);
        binaryPart.Numbers = RowNumbers.Of(row);
        cone = BinaryCone.Of(model, binaryPart);
        head = [.. terms[false]];
        leastHead = head.Sum(term => -term.Coefficient
            * (term.Coefficient < 0 ? model.Variables[term.Variable].Lower : model.Variables[term.Variable].Upper));
    }

    public static HeadCuts[] Of(Model model) =>
    [
        .. model.Rows.OfType<ConeRow>()
            .Where(row => double.IsFinite(row.Upper) && !Term.AreAll(row.Terms, model, VariableKind.Binary)
                && Array.TrueForAll(row.Norm, entry => Term.AreAll(entry.Terms, model, VariableKind.Binary)))
            .Select(row => new HeadCuts(model, row)),
    ];

    /// <summary>A cut that the point clearly violates, or null.</summary>
    public Cut? Separate(sbyte[] nothingFixed, double[] point, double[] reducedCosts)
    {
        if (cone.Variables.Length <= HeadCutter.MostFree)
        {
            lifter.Separate(cone, head, leastHead, nothingFixed, point, reducedCosts, found);
            if (IfViolated(point) is Cut lifted)
            {
                return lifted;
            }
        }

        cutter.Linearize(cone, nothingFixed, point, found, head);
        return IfViolated(point);
    }

    private Cut? IfViolated(double[] point) => double.IsFinite(found.Size) && found.Violation(point) > 1e-4
        ? new Cut(found.Variables, found.Coefficients, found.RightSide)
        : null;
}
