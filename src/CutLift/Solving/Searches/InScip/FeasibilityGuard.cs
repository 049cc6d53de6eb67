using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// The last word on each candidate. SCIP's handlers are looser than the feasibility rule (a big M times a binary that
/// is nearly 0, a squared cone near its apex), so this one applies the rule, and cuts the point off or branches.
/// </summary>
internal sealed class FeasibilityGuard : ConstraintHandler
{
    private const int MostRepeats = 4;

    /// <summary>How many times further a point may flatter where no cut helps, and where no branch does.</summary>
    private const double PastCuts = 5, PastBranches = 50;

    private readonly Model model;
    private readonly Candidates candidates;
    private readonly Row[] mixedRows, delicateRows;
    private double[] lastCutOff = [];
    private int repeats;

    public FeasibilityGuard(ScipEngine engine, Model model, IReadOnlyList<Row> rows, Candidates candidates)
        : base(engine, model.Variables.Count)
    {
        this.model = model;
        this.candidates = candidates;
        mixedRows = [.. rows.Where(row => !IsIntegral(row))];
        delicateRows = [.. rows.Where(row => IsIntegral(row) && !IntegerRows.ScipJudgesExactly(row))];
        Include("rule", priority: -9_999_999, searches: false);
    }

    /// <summary>
    /// SCIP may drop a row that holds within its tolerance, and then move the row's variables as it likes.
    /// So rows over integers that it cannot judge exactly keep their variables locked.
    /// </summary>
    protected override IEnumerable<VariableLock> Locks => delicateRows.SelectMany(row => row is LinearRow linear
        ? linear.Terms.Select(term => LockOf(linear, term))
        : row.Support().Select(variable => new VariableLock(variable, Down: true, Up: true)));

    protected override IEnumerable<HeldRow> HeldRows => delicateRows.Select(row => IntegerRows.Hold(model, row));

    /// <summary>
    /// A copy has no polish, and lets a large cost times a value that is nearly 0 outweigh the small costs.
    /// </summary>
    protected override bool CopiesAreExact =>
        mixedRows.Length == 0 && !RowScale.Of(new LinearRow(null, model.Objective.Terms, 0, 0)).IsBad;

    protected override bool Accepts(double[] candidate) => Judge(candidate, out _);

    protected override ScipResult Enforce(double[] candidate, bool hasLp)
    {
        if (Judge(candidate, out double[]? solution))
        {
            return ScipResult.Feasible;
        }

        double[] tidy = candidates.Tidy(candidate);
        return solution is null
            ? EnforceRow(candidates.FirstViolated(tidy)!, candidate, tidy, hasLp)
            : EnforceValue(candidate, tidy, solution, hasLp);
    }

    private bool Judge(double[] candidate, out double[]? solution)
    {
        solution = candidates.SolutionFrom(candidate);
        if (solution is null || !candidates.Flatters(candidate, solution))
        {
            return solution is not null;
        }

        candidates.Keep(solution);
        return false;
    }

    private ScipResult EnforceRow(Row row, double[] candidate, double[] tidy, bool hasLp)
    {
        // Where rounding is what broke the row, no cut helps.
        bool integral = IsIntegral(row);
        bool cuttable = hasLp && !integral && !SearchRule.Holds(model, row, candidate);
        return (cuttable ? TryCut(row, candidate) : null)
            ?? TryBranch(row.Support(), candidate, tidy)
            ?? (integral ? ScipResult.Cutoff : !hasLp ? ScipResult.SolveLp : cuttable ? null : TryCut(row, tidy))
            ?? TryBranch(BoundedAtNode(), candidate, tidy)
            ?? throw new SolverException(
                $"Numerical trouble: SCIP cannot make row '{row.Name}' hold within the feasibility rule. Rescale it.");
    }

    /// <summary>The point gives a solution, but seems better than that, so its node may hold others between.</summary>
    private ScipResult EnforceValue(double[] candidate, double[] tidy, double[] solution, bool hasLp)
    {
        const double LeastToCut = 1e-9;
        Row? worst = mixedRows.MaxBy(row => RowShape.Of(row).Excess(candidate));
        bool cuttable = hasLp && worst is not null && RowShape.Of(worst).Excess(candidate) > LeastToCut;
        return (cuttable ? TryCut(worst!, candidate) : null)
            ?? TryBranch(BoundedAtNode().Where(j => candidate[j] != tidy[j]), candidate, tidy)
            ?? CloseWithin(PastCuts)
            ?? TryBranch(BoundedAtNode(), candidate, tidy)
            ?? (worst is null ? ScipResult.Cutoff : hasLp ? CloseWithin(PastBranches) : ScipResult.SolveLp)
            ?? throw new SolverException(
                $"Numerical trouble: the objective hangs on SCIP's tolerance in row '{worst}'. Rescale it.");

        ScipResult? CloseWithin(double times) =>
            worst is null || candidates.Flatters(candidate, solution, times) ? null : ScipResult.Cutoff;
    }

    private IEnumerable<int> BoundedAtNode() =>
        Enumerable.Range(0, model.Variables.Count).Where(j => Node.Upper(j) - Node.Lower(j) < ScipEngine.Infinity / 2);

    /// <summary>Splits on the least whole of these variables; null if the node has fixed all their integers.</summary>
    private ScipResult? TryBranch(IEnumerable<int> variables, double[] candidate, double[] tidy)
    {
        int[] open = [.. variables.Where(j => model.Variables[j].IsIntegral && Node.Upper(j) - Node.Lower(j) > 0.5)];
        return open.Length == 0 ? null
            : open.OrderByDescending(j => Math.Abs(candidate[j] - tidy[j])).Any(Node.TryBranch) ? ScipResult.Branched
            : ScipResult.Infeasible;
    }

    private static VariableLock LockOf(LinearRow row, Term term)
    {
        (bool below, bool above) = (double.IsFinite(row.Lower), double.IsFinite(row.Upper));
        return term.Coefficient > 0 ? new(term.Variable, below, above) : new(term.Variable, above, below);
    }

    private bool IsIntegral(Row row) => Array.TrueForAll(row.Support(), j => model.Variables[j].IsIntegral);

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
