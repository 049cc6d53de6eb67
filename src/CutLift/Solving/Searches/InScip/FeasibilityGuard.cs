using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// The last word on each candidate. SCIP's handlers are looser than the feasibility rule (a big M times a binary that
/// is nearly 0, a squared cone near its apex), so this one applies the rule, and cuts the point off or branches.
/// </summary>
internal sealed class FeasibilityGuard : ConstraintHandler
{
    private const int MostRepeats = 4;

    private readonly Model model;
    private readonly IReadOnlyList<Row> rows;
    private double[] lastCutOff = [];
    private int repeats;

    public FeasibilityGuard(ScipEngine engine, Model model, IReadOnlyList<Row> rows)
        : base(engine, model.Variables.Count)
    {
        (this.model, this.rows) = (model, rows);
        Include("rule", priority: -9_999_999, searches: false);
    }

    /// <summary>
    /// SCIP may drop a row that holds within its tolerance, and then move the row's variables as it likes.
    /// So rows over integers that it cannot judge exactly keep their variables locked.
    /// </summary>
    protected override IEnumerable<VariableLock> Locks => rows
        .Where(row => !RowScale.Of(row).IsCoarse && IsIntegral(row))
        .SelectMany(row => row is LinearRow linear
            ? linear.Terms.Select(term => LockOf(linear, term))
            : row.Support().Select(variable => new VariableLock(variable, Down: true, Up: true)));

    /// <summary>Rounds the integer variables and moves the others inside their bounds.</summary>
    public void Tidy(double[] point)
    {
        foreach (Variable variable in model.Variables)
        {
            double value = point[variable.Index];
            point[variable.Index] =
                Math.Clamp(variable.IsIntegral ? Math.Round(value) : value, variable.Lower, variable.Upper);
        }
    }

    protected override bool Accepts(double[] candidate)
    {
        Tidy(candidate);
        return FirstViolated(candidate) is null;
    }

    protected override ScipResult Enforce(double[] candidate, bool hasLp)
    {
        double[] tidy = [.. candidate];
        Tidy(tidy);
        if (FirstViolated(tidy) is not Row row)
        {
            return ScipResult.Feasible;
        }

        // Where rounding is what broke the row, no cut helps.
        bool integral = IsIntegral(row);
        int[] open =
            [.. row.Support().Where(j => model.Variables[j].IsIntegral && Node.Upper(j) - Node.Lower(j) > 0.5)];
        bool cuttable = hasLp && !integral && Feasibility.Violation(model, row, candidate) > 0;
        if (cuttable && TryCut(row, candidate) is ScipResult cut)
        {
            return cut;
        }

        if (open.Length > 0)
        {
            return open.OrderByDescending(j => Math.Abs(candidate[j] - tidy[j])).Any(Node.TryBranch)
                ? ScipResult.Branched
                : ScipResult.Infeasible;
        }

        return integral ? ScipResult.Cutoff
            : !hasLp ? ScipResult.SolveLp
            : (cuttable ? null : TryCut(row, tidy)) ?? throw new SolverException(
                $"Numerical trouble: SCIP cannot make row '{row.Name}' hold within the feasibility rule. Rescale it.");
    }

    private static VariableLock LockOf(LinearRow row, Term term)
    {
        (bool below, bool above) = (double.IsFinite(row.Lower), double.IsFinite(row.Upper));
        return term.Coefficient > 0 ? new(term.Variable, below, above) : new(term.Variable, above, below);
    }

    private bool IsIntegral(Row row) => Array.TrueForAll(row.Support(), j => model.Variables[j].IsIntegral);

    private Row? FirstViolated(double[] point) =>
        rows.FirstOrDefault(row => Feasibility.Violation(model, row, point) > 0);

    /// <summary>Adds the row's tangent, magnified each time that the LP comes back with the same point.</summary>
    private ScipResult? TryCut(Row row, double[] point)
    {
        repeats = point.AsSpan().SequenceEqual(lastCutOff) ? repeats + 1 : 0;
        lastCutOff = [.. point];
        if (repeats > MostRepeats || Tangents.Of(model, row, point) is not (Term[] terms, double rightSide))
        {
            return null;
        }

        // A fixed variable moves to the right side, so that a big M cannot swamp the rest in the LP.
        var loose = new List<Term>();
        foreach (Term term in terms)
        {
            if (Node.Lower(term.Variable) == Node.Upper(term.Variable))
            {
                rightSide -= term.Coefficient * Node.Lower(term.Variable);
            }
            else
            {
                loose.Add(term);
            }
        }

        double factor = Math.Pow(10, repeats + 1);
        return Node.AddCut(
            [.. loose.Select(term => term.Variable)],
            [.. loose.Select(term => factor * term.Coefficient)],
            factor * rightSide,
            local: true,
            force: true);
    }
}
