using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Disjunctions;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// States a model in SCIP. The model's variables keep their indices, and helper variables follow them.
/// </summary>
internal sealed class ModelLoader(ScipEngine engine, Model model)
{
    /// <summary>A margin that SCIP can tell from none. The feasibility guard turns away what it lets in.</summary>
    private const double LeastMargin = 1e-7;

    /// <summary>Up to here, a sum of squared coefficients is rounded by less than SCIP takes for 0.</summary>
    private const double LargestTame = 1e3;

    private const double UsualInNorm = 16;

    /// <summary>SCIP's flags for the two quicker rounds of presolving.</summary>
    private const int FastAndMedium = 4 | 8;

    // Each helper's value as a function of the model's variables, to complete a start.
    private readonly List<Func<double[], double>> helpers = [];

    public void Load(IEnumerable<Row> rows, Objective objective, Part? part = null)
    {
        double costFactor = CostScale.FactorOf(objective, model.Variables.Any(variable => !variable.IsIntegral));
        engine.SetObjective(objective.Sense, objective.Constant, costFactor);
        var held = (part ?? Part.Whole).Fixings.ToDictionary(fixing => fixing.Variable, fixing => fixing.One ? 1 : 0);
        var ranges = (part ?? Part.Whole).Ranges.ToDictionary(range => range.Variable);
        double[] costs = new double[model.Variables.Count];
        Array.ForEach(objective.Terms, term => costs[term.Variable] = term.Coefficient);
        foreach (Variable variable in model.Variables)
        {
            ScipVariableType type = variable.Kind switch
            {
                VariableKind.Binary => ScipVariableType.Binary,
                VariableKind.Integer => ScipVariableType.Integer,
                _ => ScipVariableType.Continuous,
            };
            (double lower, double upper) =
                held.TryGetValue(variable.Index, out int value) ? (value, value) : (variable.Lower, variable.Upper);
            if (ranges.TryGetValue(variable.Index, out IntegerRange range))
            {
                (lower, upper) = (Math.Max(lower, range.Lower), Math.Min(upper, range.Upper));
            }

            // SCIP refuses crossed bounds, but takes a row that nothing satisfies.
            engine.AddVariable(type, Math.Min(lower, upper), upper, costs[variable.Index]);
            if (lower > upper)
            {
                engine.AddRow([], [], 1, double.PositiveInfinity);
            }
        }

        // SCIP reasons on sums of costs that it keeps up by adding and subtracting, which loses the small ones.
        if (RowScale.Of(new LinearRow(null, objective.Terms, 0, 0)).IsBad)
        {
            engine.Set("misc/allowweakdualreds", "false");
        }

        if (objective.Products.Length > 0)
        {
            AddQuadraticObjective(objective, costFactor);
        }

        // A helper whose bounds come to lie between 1e-11 and 1e-9 apart makes SCIP's linear propagation cut off
        // feasible points. That is what its loosening of a cone's side does to a point with no slack.
        if (objective.Products.Length == 0 && rows.All(row => row is LinearRow || (row is ConeRow && IsIntegral(row))))
        {
            engine.Set("constraints/nonlinear/conssiderelaxamount", 0);
        }

        // Rows that are no cones need the loosening, so there it is made too wide for that.
        if (rows.Any(row => row is QuadraticRow square && !IsIntegral(row) && square.AsCone(model) is null))
        {
            engine.Set("constraints/nonlinear/conssiderelaxamount", LeastMargin);
        }

        // SCIP's slowest presolving of nonlinear rows crashes where it merges two rows that have one body.
        if (rows.Count(row => row is QuadraticRow) > 1)
        {
            engine.Set("constraints/nonlinear/presoltiming", FastAndMedium);
        }

        // On nonlinear rows with continuous variables, strong branching that propagates has cut off an optimum.
        if (rows.Any(row => row is not LinearRow && !IsIntegral(row)))
        {
            engine.Set("branching/relpscost/maxproprounds", 0);
        }

        // Together with the bounds that probing finds for continuous variables, these cuts have cut off optima.
        if (model.Variables.Any(variable => !variable.IsIntegral))
        {
            engine.Set("separating/knapsackcover/freq", -1);
        }

        // The side of a cone that cannot bind may be so large that SCIP takes the square of its slack for constant.
        var bounds = new ImpliedBounds(model);
        bool IsIdle(Row row) => row is ConeRow cone && bounds.Most(cone) < cone.Upper - (1e-6 * Math.Abs(cone.Upper));
        foreach (Row row in rows.Where(row => !IsIdle(row)))
        {
            Add(row, RowScale.Of(row).Factor);
        }
    }

    public void Suggest(double[] point) => engine.Suggest([.. point, .. helpers.Select(helper => helper(point))]);

    private bool IsIntegral(Row row) => Array.TrueForAll(row.Support(), j => model.Variables[j].IsIntegral);

    private void Add(Row row, double factor)
    {
        switch (row)
        {
            case LinearRow linear:
                engine.AddRow(linear.Terms, [], factor * linear.Lower, factor * linear.Upper, factor);
                break;
            case QuadraticRow when SwitchedRow.Of(model, row) is (int binary, Term[] terms, double upper):
                engine.AddEitherAtMostZero(binary, Define(terms, upper, factor, double.NegativeInfinity));
                break;
            case QuadraticRow square when HiddenCone(square) is ConeRow cone:
                Add(cone, RowScale.Of(cone).Factor);
                break;
            case QuadraticRow square:
                engine.AddRow(square.Terms, square.Products, factor * square.Lower, factor * square.Upper, factor);
                KeepSquared(square.Products.Where(pair => !model.Variables[pair.First].IsIntegral));
                break;
            case ConeRow cone when cone.Norm.Length == 0 || cone.Scale == 0 || double.IsInfinity(cone.Upper):
                engine.AddRow(cone.Terms, [], double.NegativeInfinity, factor * cone.Upper, factor);
                break;
            case ConeRow cone:
                AddCone(cone, factor * Magnification(cone, factor));
                break;
        }
    }

    /// <summary>SCIP may miss a cone behind cross terms, and then needs bounds on the variables to end.</summary>
    private ConeRow? HiddenCone(QuadraticRow row) =>
        Array.Exists(row.Products, pair => pair.First != pair.Second && (IsOpen(pair.First) || IsOpen(pair.Second)))
        && !IsIntegral(row)
            ? row.AsCone(model)
            : null;

    private bool IsOpen(int j) => double.IsInfinity(model.Variables[j].Upper - model.Variables[j].Lower);

    /// <summary>
    /// The square of a small norm is under SCIP's tolerance. That of a large one is rounded by more than SCIP allows
    /// for, which cuts off points with no slack. A power of two mends either, where it can.
    /// </summary>
    private double Magnification(ConeRow cone, double factor)
    {
        double inNorm = factor * cone.Scale
            * cone.Norm.Max(entry => entry.Terms.Select(term => term.Coefficient).Append(entry.Offset).Max(Math.Abs));
        if (inNorm > 2 * UsualInNorm && !IsIntegral(cone))
        {
            double lower = Math.Max(UsualInNorm / inNorm, 1e-3 / (factor * RowScale.Of(cone).Smallest));
            return lower < 1 ? Math.ScaleB(1, Math.ILogB(lower)) : 1;
        }

        double wanted = Math.Min(0.1 / inNorm, 1e5 / (factor * RowScale.Of(cone).Largest));
        return inNorm is > 0 and < 1e-2 && wanted >= 2 ? Math.ScaleB(1, Math.ILogB(wanted)) : 1;
    }

    /// <summary>The textbook model: <c>s = b − a·x ≥ 0</c>, <c>y = Ω·(Dx − h)</c>, <c>Σy² ≤ s²</c>.</summary>
    private void AddCone(ConeRow cone, double factor)
    {
        // Squaring magnifies a violation that the feasibility rule allows, so the rule's allowance goes into b.
        double allowance = IsIntegral(cone) ? Feasibility.Allowance(cone, cone.Upper) : 0;
        double upper = cone.Upper + (allowance > 0 ? Math.Max(allowance, LeastMargin / factor) : 0);
        int slack = Define(cone.Terms, upper, -factor, lower: 0);
        var squares = new List<Product> { new(slack, slack, -1) };
        foreach (NormEntry entry in cone.Norm)
        {
            int y = Define(entry.Terms, entry.Offset, factor * cone.Scale, double.NegativeInfinity);
            squares.Add(new Product(y, y, 1));
        }

        engine.AddRow([], [.. squares], double.NegativeInfinity, 0);
        bool isTame = factor * RowScale.Of(cone).Largest <= LargestTame
            && Array.TrueForAll(cone.Support(), j => model.Variables[j].Kind == VariableKind.Binary);
        KeepSquared(isTame ? [] : squares);
    }

    /// <summary>
    /// SCIP would put a sum in a squared variable's place and multiply out. That hides the cone, and leaves large terms
    /// that nearly cancel, on which its presolving and its conflicts lose solutions.
    /// </summary>
    private void KeepSquared(IEnumerable<Product> products)
    {
        foreach (Product square in products.Where(pair => pair.First == pair.Second))
        {
            engine.KeepWhole(square.First);
        }
    }

    /// <summary>A new variable equal to <c>factor·(terms − offset)</c>.</summary>
    private int Define(Term[] terms, double offset, double factor, double lower)
    {
        int helper = engine.AddVariable(ScipVariableType.Continuous, lower, double.PositiveInfinity, 0);
        Term[] link = [.. terms.Select(term => term with { Coefficient = -factor * term.Coefficient }), new(helper, 1)];
        engine.AddRow(link, [], -factor * offset, -factor * offset);
        helpers.Add(point => factor * (terms.Sum(term => term.Coefficient * point[term.Variable]) - offset));
        return helper;
    }

    /// <summary>SCIP's objective is linear, so a new variable bounds the products from the side that matters.</summary>
    private void AddQuadraticObjective(Objective objective, double factor)
    {
        // The variable stands for the products times the factor of the costs.
        int helper = engine.AddVariable(
            ScipVariableType.Continuous, double.NegativeInfinity, double.PositiveInfinity, 1 / factor);
        int sign = objective.Sense == ObjectiveSense.Minimize ? 1 : -1;
        engine.AddRow([new Term(helper, -1 / factor)], objective.Products, double.NegativeInfinity, 0, sign * factor);
        helpers.Add(point => factor * objective.Products.Sum(p => p.Coefficient * point[p.First] * point[p.Second]));
    }
}
