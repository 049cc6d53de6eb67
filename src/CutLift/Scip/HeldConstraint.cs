using CutLift.Modeling;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>A <see cref="HeldRow"/> in one SCIP, which is the main search or a copy of it.</summary>
/// <param name="scip">That SCIP.</param>
/// <param name="row">The row.</param>
/// <param name="originals">The variables of that SCIP's original problem, in the order of the row's.</param>
/// <param name="point">Room for a point of the model.</param>
internal sealed unsafe class HeldConstraint(nint scip, HeldRow row, nint[] originals, double[] point)
{
    /// <summary>The violation, as a share of the largest coefficient, at which a cut is sure to move the LP.</summary>
    private const double LeastViolation = 1e-3;

    /// <summary>An LP may drop a coefficient under this share of the largest, which would make the cut wrong.</summary>
    private const double LeastCoefficient = 1e-6;

    public nint[] Originals => originals;

    public nint Transformed(int place)
    {
        ScipEngine.Check(SCIPgetTransformedVar(scip, originals[place], out nint transformed));
        return transformed;
    }

    /// <summary>The same row over a copy's variables, or null if one of them cannot be copied.</summary>
    public HeldConstraint? CopyTo(nint target, bool isTransformed, nint variableMap, nint constraintMap, uint global)
    {
        nint[] copies = new nint[originals.Length];
        for (int place = 0; place < copies.Length; place++)
        {
            nint source = isTransformed ? Transformed(place) : originals[place];
            ScipEngine.Check(SCIPgetVarCopy(
                scip, target, source, out copies[place], variableMap, constraintMap, global, out uint success));
            if (success == 0)
            {
                return null;
            }
        }

        return new HeldConstraint(target, row, copies, point);
    }

    /// <summary>Whether the row holds at a solution, once that is rounded; 0 is the node's own.</summary>
    public bool Holds(nint solution)
    {
        Read(solution);
        Array.ForEach(row.Variables, j => point[j] = Math.Round(point[j]));
        return row.Holds(point);
    }

    public ScipResult Separate(bool force)
    {
        Read(0);
        if (row.CutAt(point) is not (Term[] { Length: > 0 } terms, double rightSide))
        {
            return ScipResult.DidNotFind;
        }

        double largest = terms.Max(term => Math.Abs(term.Coefficient));
        double violation = terms.Sum(term => term.Coefficient * point[term.Variable]) - rightSide;
        if (!(violation > LeastViolation * largest) || Math.Abs(rightSide) > 1e9 * largest
            || terms.Any(term => Math.Abs(term.Coefficient) < LeastCoefficient * largest))
        {
            return ScipResult.DidNotFind;
        }

        ScipEngine.Check(
            SCIPcreateEmptyRowUnspec(scip, out nint cut, "", -ScipEngine.Infinity, rightSide / largest, 0, 0, 1));
        fixed (nint* columns = Array.ConvertAll(
            terms, term => Transformed(Array.BinarySearch(row.Variables, term.Variable))))
        fixed (double* values = Array.ConvertAll(terms, term => term.Coefficient / largest))
        {
            ScipEngine.Check(SCIPaddVarsToRow(scip, cut, terms.Length, columns, values));
        }

        ScipEngine.Check(SCIPaddRow(scip, cut, force ? 1u : 0, out uint infeasible));
        ScipEngine.Check(SCIPreleaseRow(scip, ref cut));
        return infeasible == 0 ? ScipResult.Separated : ScipResult.Cutoff;
    }

    /// <summary>Deals with a node whose point violates the row: by a cut, or by branching until it is fixed.</summary>
    public ScipResult Enforce(bool hasLp)
    {
        if (hasLp && Separate(force: true) is not ScipResult.DidNotFind and ScipResult result)
        {
            return result;
        }

        bool isFixed = true;
        for (int place = 0; place < originals.Length; place++)
        {
            nint variable = Transformed(place);
            if (SCIPcomputeVarUbLocal(scip, variable) - SCIPcomputeVarLbLocal(scip, variable) > 0.5)
            {
                isFixed = false;
                if (ScipNode.TryBranch(scip, variable))
                {
                    return ScipResult.Branched;
                }
            }
        }

        return isFixed ? ScipResult.Cutoff : ScipResult.Infeasible;
    }

    private void Read(nint solution)
    {
        for (int place = 0; place < originals.Length; place++)
        {
            point[row.Variables[place]] = SCIPgetSolVal(scip, solution, originals[place]);
        }
    }
}
