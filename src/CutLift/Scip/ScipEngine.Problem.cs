using CutLift.Modeling;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

// Stating the problem.
internal sealed unsafe partial class ScipEngine
{
    // SCIP's objective is costFactor · (the model's − withheld).
    private double costFactor = 1, withheld;

    /// <summary>The coefficients of the rows added so far.</summary>
    public long NonZeros { get; private set; }

    /// <summary>
    /// Call this before adding variables. SCIP gets each cost times <paramref name="factor"/>, a power of two, while
    /// the costs, values and bounds that pass through this class stay in the model's units.
    /// </summary>
    public void SetObjective(ObjectiveSense sense, double constant, double factor = 1)
    {
        // Magnified with tiny costs, the constant could pass SCIP's infinity.
        (costFactor, withheld) = (factor, factor == 1 ? 0 : constant);
        Check(SCIPsetObjsense(scip, sense == ObjectiveSense.Maximize ? -1 : 1));
        Check(SCIPaddOrigObjoffset(scip, constant - withheld));
    }

    /// <summary>Prunes as if there were a solution of this value. During a solve the limit may only tighten.</summary>
    public void LimitObjective(double value) => Check(SCIPsetObjlimit(scip, costFactor * (value - withheld)));

    public int AddVariable(ScipVariableType type, double lower, double upper, double cost)
    {
        string name = FormattableString.Invariant($"v{variables.Count}");
        cost *= costFactor;
        Check(SCIPcreateVarBasic(scip, out nint variable, name, Clamp(lower), Clamp(upper), cost, (int)type));
        Check(SCIPaddVar(scip, variable));
        variables.Add(variable);
        Check(SCIPreleaseVar(scip, ref variable)); // the problem keeps it alive
        return variables.Count - 1;
    }

    /// <summary>
    /// Stops presolving from replacing a variable by a sum of others, which could not be fixed or branched on.
    /// </summary>
    public void KeepWhole(int variable) => Check(SCIPmarkDoNotMultaggrVar(scip, variables[variable]));

    /// <summary>Adds <c>lower ≤ factor·(terms + products) ≤ upper</c>.</summary>
    public void AddRow(Term[] terms, Product[] products, double lower, double upper, double factor = 1)
    {
        NonZeros += terms.Length + products.Length;
        nint constraint;
        fixed (nint* linear = Array.ConvertAll(terms, term => variables[term.Variable]),
            firsts = Array.ConvertAll(products, product => variables[product.First]),
            seconds = Array.ConvertAll(products, product => variables[product.Second]))
        fixed (double* values = Array.ConvertAll(terms, term => factor * term.Coefficient),
            productValues = Array.ConvertAll(products, product => factor * product.Coefficient))
        {
            Check(products.Length == 0
                ? SCIPcreateConsBasicLinear(
                    scip, out constraint, "", terms.Length, linear, values, Clamp(lower), Clamp(upper))
                : SCIPcreateConsBasicQuadraticNonlinear(
                    scip, out constraint, "", terms.Length, linear, values, products.Length, firsts, seconds,
                    productValues, Clamp(lower), Clamp(upper)));
        }

        Check(SCIPaddCons(scip, constraint));
        Check(SCIPreleaseCons(scip, ref constraint));
    }

    /// <summary>Adds "the binary is 0, or the other variable is at most 0", which SCIP settles by branching.</summary>
    public void AddEitherAtMostZero(int binary, int other)
    {
        const int UpperBound = 1;
        nint* pair = stackalloc[] { variables[binary], variables[other] };
        int* types = stackalloc[] { UpperBound, UpperBound };
        double* bounds = stackalloc[] { 0.0, 0.0 };
        KeepWhole(binary);
        KeepWhole(other);
        Check(SCIPcreateConsBasicBounddisjunction(scip, out nint constraint, "", 2, pair, types, bounds));
        Check(SCIPaddCons(scip, constraint));
        Check(SCIPreleaseCons(scip, ref constraint));
    }

    /// <summary>A value of SCIP's objective as one of the model's, or null if SCIP takes it for infinite.</summary>
    private double? ToModel(double value) => Math.Abs(value) < Infinity ? (value / costFactor) + withheld : null;

    private static double Clamp(double bound) => Math.Clamp(bound, -Infinity, Infinity);
}
