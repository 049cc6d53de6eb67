using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Disjunctions;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// A <see cref="SwitchedRow"/> is not in the LP until its binary is fixed, so the LP of a bounded model may be
/// unbounded. SCIP would cut cones far out along its ray without end. This branches on the switches first.
/// </summary>
internal sealed class OpenSwitches : ConstraintHandler
{
    /// <summary>In a scaled model, only a point far out on a ray has a value of this size.</summary>
    private const double Huge = 1e8;

    private readonly SwitchedRow[] rows;

    private OpenSwitches(ScipEngine engine, Model model, SwitchedRow[] rows)
        : base(engine, model.Variables.Count)
    {
        this.rows = rows;
        Include("switches", priority: 1000, searches: false);
    }

    protected override IEnumerable<VariableLock> Locks => [];

    protected override IEnumerable<HeldRow> HeldRows => [];

    public static void AddTo(ScipEngine engine, Model model)
    {
        SwitchedRow[] rows = [.. model.Rows.Select(row => SwitchedRow.Of(model, row)).OfType<SwitchedRow>()];
        _ = rows.Length > 0 ? new OpenSwitches(engine, model, rows) : null;
    }

    /// <summary>No entry is longer than its norm, which holds the LP in once a switch bounds the head.</summary>
    public static IEnumerable<LinearRow> Fences(Model model) =>
        from row in model.Rows.Any(row => SwitchedRow.Of(model, row) is not null) ? model.Rows : []
        from cone in OpenSides.InequalitiesOf(model, row)
        from entry in cone.Norm
        where entry.Terms.Select(term => model.Variables[term.Variable]).Any(x => double.IsInfinity(x.Upper - x.Lower))
        from factor in new[] { cone.Scale, -cone.Scale }
        select new LinearRow(
            null,
            [.. cone.Terms, .. Term.Scaled(entry.Terms, factor)],
            double.NegativeInfinity,
            cone.Upper + (factor * entry.Offset));

    protected override bool Accepts(double[] candidate) => true;

    protected override ScipResult Enforce(double[] candidate, bool hasLp) =>
        hasLp && Array.Exists(candidate, value => Math.Abs(value) >= Huge)
        && rows.Where(row => Node.Upper(row.Binary) - Node.Lower(row.Binary) > 0.5)
            .OrderByDescending(row => Term.Dot(row.Terms, candidate) - row.Upper)
            .Any(row => Node.TryBranch(row.Binary))
            ? ScipResult.Branched
            : ScipResult.Feasible;
}
