using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Rows over integers alone, as SCIP's copies of the problem need them.</summary>
internal static class IntegerRows
{
    /// <summary>Whether any violation is far above SCIP's tolerance, which grows with the sides.</summary>
    public static bool ScipJudgesExactly(Row row) =>
        row is LinearRow linear && RowScale.Of(row) is { IsCoarse: true } scale
        && Array.TrueForAll(
            [linear.Lower, linear.Upper],
            side => double.IsInfinity(side) || Math.Abs(side) * Math.Pow(10, scale.Decimals) <= 2e5);

    public static HeldRow Hold(Model model, Row row) => new(
        row.Support(), point => Feasibility.Violation(model, row, point) == 0, point => CutAt(model, row, point));

    /// <summary>The tangent, moved out by what the feasibility rule allows.</summary>
    private static (Term[] Terms, double RightSide)? CutAt(Model model, Row row, double[] point) =>
        row is LinearRow or ConeRow && Tangents.Of(model, row, point) is (Term[] terms, double side)
            && double.IsFinite(side)
            ? (terms, side + Feasibility.Allowance(row, row is ConeRow cone ? cone.Upper : side))
            : null;
}
