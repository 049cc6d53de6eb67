using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// A condition over binaries as a row. The 0-1 rule must then accept every point that the original rows hold exactly,
/// whatever was lost to rounding. To replace them, it must also accept none that the checker would refuse in them.
/// </summary>
/// <param name="Row">The row, over the variables of the original model.</param>
/// <param name="CanReplace">Whether the second demand is met too.</param>
internal sealed record RecoveredRow(Row Row, bool CanReplace)
{
    /// <summary>The share of the norm by which a tightened row still gives way, for files that round a root.</summary>
    private const double NormShare = 1e-9;

    /// <summary>Null if the numbers overflowed.</summary>
    public static RecoveredRow? Of(Condition goal)
    {
        if (!double.IsFinite(goal.Error + goal.Body.Size + goal.LongestNorm))
        {
            return null;
        }

        if (goal.IsJudgedSquared)
        {
            goal = goal with { Forgiven = goal.Forgiven / (1 + goal.LongestNorm) };
        }

        goal = ConeShapes.WithoutMultiplesOfBody(goal);
        goal = ConeShapes.AsKnapsack(goal) ?? goal;
        Condition whole = WholeNumbers.Restore(goal);
        if (!WholeNumbers.AreAllOf(whole) && ConeShapes.MayHaveRepeats(goal))
        {
            whole = WholeNumbers.Restore(ConeShapes.WithRepeatsMerged(goal));
        }

        return WholeNumbers.AreAllOf(whole) && NothingLiesJustOutside(whole)
            ? new RecoveredRow(RowOf(whole, NormOf(whole), 0), whole.Error <= whole.Forgiven)
            : WithDecimals(whole);
    }

    /// <summary>
    /// Whole numbers are judged exactly, which is stricter than the decimals that they were made from. But a point
    /// that violates a whole row does so by at least <c>√(n² + 1) − n</c>, where n is the longest norm.
    /// </summary>
    private static bool NothingLiesJustOutside(Condition whole)
    {
        double allowance = Math.Min(whole.Forgiven, 1e-9 * whole.Body.Constant.Size);
        return whole.Error == 0 || (whole.Error + allowance) * ((2 * whole.LongestNorm) + 1) < 1;
    }

    /// <summary>
    /// Moves the right side only if the rule's allowance is less than is needed, or more than is safe.
    /// </summary>
    private static RecoveredRow WithDecimals(Condition goal)
    {
        double side = -goal.Body.Constant.Value;
        double needed = goal.Error + (2 * Rounded.Unit * (goal.Body.Size + goal.LongestNorm));
        double safe = goal.Forgiven - needed;
        NormEntry[] norm = NormOf(goal);
        double allowance = Feasibility.Allowance(RowOf(goal, norm, 0), side);
        if (allowance == 0 || (needed <= safe && allowance > safe))
        {
            // The scale is no longer whole, so that a cone is under the rule for decimals wherever its side lands.
            goal = goal with { Scale = goal.Scale * (1 - NormShare) };
            allowance = Feasibility.Allowance(RowOf(goal, norm, 0), side);
        }

        double wanted = needed <= safe ? Math.Clamp(allowance, needed, safe) : Math.Max(allowance, needed);
        Row row = RowOf(goal, norm, wanted - allowance);

        // A moved side may have turned a row of whole numbers into one of decimals, with an allowance of its own.
        double moved = side + (wanted - allowance);
        return new RecoveredRow(
            row, needed <= safe && moved - side + Feasibility.Allowance(row, moved) <= goal.Forgiven);
    }

    private static NormEntry[] NormOf(Condition goal) =>
        Array.ConvertAll(goal.Entries, entry => new NormEntry(entry.Terms, 0 - entry.Constant.Value));

    private static Row RowOf(Condition goal, NormEntry[] norm, double extra)
    {
        Term[] terms = goal.Body.Terms;
        double upper = 0 - goal.Body.Constant.Value + extra;
        return goal.Entries.Length > 0 ? new ConeRow(goal.Name, terms, goal.Scale.Value, norm, upper)
            : goal.Body.IsLinear ? new LinearRow(goal.Name, terms, double.NegativeInfinity, upper)
            : new QuadraticRow(goal.Name, terms, goal.Body.Products, double.NegativeInfinity, upper);
    }
}
