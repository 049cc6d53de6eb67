using CutLift.Modeling;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

// Stating the problem.
internal sealed unsafe partial class ScipEngine
{
    /// <summary>The coefficients of the rows added so far.</summary>
    public long NonZeros { get; private set; }

    public void SetObjective(ObjectiveSense sense, double constant)
    {
        Check(SCIPsetObjsense(scip, sense == ObjectiveSense.Maximize ? -1 : 1));
        Check(SCIPaddOrigObjoffset(scip, constant));
    }

    /// <summary>Prunes as if there were a solution of this value. During a solve the limit may only tighten.</summary>
    public void LimitObjective(double value) => Check(SCIPsetObjlimit(scip, value));

    public int AddVariable(ScipVariableType type, double lower, double upper, double cost)
    {
        string name = FormattableString.Invariant($"v{variables.Count}");
        Check(SCIPcreateVarBasic(scip, out nint variable, name, Clamp(lower), Clamp(upper), cost, (int)type));
        Check(SCIPaddVar(scip, variable));
        variables.Add(variable);
        Check(SCIPreleaseVar(scip, ref variable)); // the problem keeps it alive
        return variables.Count - 1;
    }

    /// <summary>Stops presolving from replacing a variable by a sum of others, which could not be fixed or branched on.</summary>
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

    private static double Clamp(double bound) => Math.Clamp(bound, -Infinity, Infinity);
}
