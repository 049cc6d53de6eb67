using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>What a callback may ask of, and do to, the node that the search is at.</summary>
internal sealed unsafe class ScipNode(ScipEngine engine)
{
    // Presolving may fix, negate or aggregate these, but they stay valid, with true bounds, across restarts too.
    private nint[] transformed = [];
    private nint[] cutVariables = [];

    public int Depth => SCIPgetDepth(engine.Handle);

    /// <summary>
    /// Reads the first variables' values in the LP solution, or the pseudo solution where there is no LP.
    /// </summary>
    public void ReadPoint(Span<double> values) => engine.ReadSolution(0, values);

    public double Lower(int variable) => SCIPcomputeVarLbLocal(engine.Handle, Transformed(variable));

    public double Upper(int variable) => SCIPcomputeVarUbLocal(engine.Handle, Transformed(variable));

    /// <summary>The reduced cost in the solved LP; 0 for a variable that has no column of its own.</summary>
    public double ReducedCost(int variable) =>
        SCIPgetVarRedcost(engine.Handle, Transformed(variable))
            is > -ScipEngine.Infinity and < ScipEngine.Infinity and double cost
            ? cost
            : 0;

    /// <summary>Fixes a binary variable in this subtree. False if that leaves nothing feasible.</summary>
    public bool Fix(int variable, bool one)
    {
        uint infeasible;
        ScipEngine.Check(one
            ? SCIPtightenVarLb(engine.Handle, Transformed(variable), 1, 1, out infeasible, out _)
            : SCIPtightenVarUb(engine.Handle, Transformed(variable), 0, 1, out infeasible, out _));
        return infeasible == 0;
    }

    /// <summary>Splits the node on an integer variable. False if presolving has made it a sum of others.</summary>
    public bool TryBranch(int variable) => TryBranch(engine.Handle, Transformed(variable));

    /// <summary>The same for a transformed variable of any SCIP.</summary>
    public static bool TryBranch(nint scip, nint variable)
    {
        nint active = SCIPvarGetProbvar(variable);
        if (active == 0 || SCIPvarIsActive(active) == 0)
        {
            return false;
        }

        ScipEngine.Check(SCIPbranchVar(scip, active, 0, 0, 0));
        return true;
    }

    /// <summary>Offers <c>coefficients·x ≤ rightSide</c> to the LP.</summary>
    /// <param name="variables">The variables of the terms.</param>
    /// <param name="coefficients">Their coefficients.</param>
    /// <param name="rightSide">The right side.</param>
    /// <param name="local">Whether the cut leans on this node's fixings, and so holds only in its subtree.</param>
    /// <param name="force">Whether it must enter the LP, however weak SCIP finds it.</param>
    /// <returns>
    /// <see cref="ScipResult.Separated"/>, or <see cref="ScipResult.Cutoff"/> if nothing satisfies it.
    /// </returns>
    public ScipResult AddCut(
        ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double rightSide, bool local, bool force)
    {
        if (cutVariables.Length < variables.Length)
        {
            cutVariables = new nint[2 * variables.Length];
        }

        for (int i = 0; i < variables.Length; i++)
        {
            cutVariables[i] = Transformed(variables[i]);
        }

        nint scip = engine.Handle;
        rightSide = Math.Clamp(rightSide, -1e19, 1e19);
        ScipEngine.Check(SCIPcreateEmptyRowUnspec(
            scip, out nint row, "", -ScipEngine.Infinity, rightSide, local && Depth > 0 ? 1u : 0, 0, 1));
        fixed (nint* columns = cutVariables)
        fixed (double* values = coefficients)
        {
            ScipEngine.Check(SCIPaddVarsToRow(scip, row, variables.Length, columns, values));
        }

        ScipEngine.Check(SCIPaddRow(scip, row, force ? 1u : 0, out uint infeasible));
        ScipEngine.Check(SCIPreleaseRow(scip, ref row));
        return infeasible == 0 ? ScipResult.Separated : ScipResult.Cutoff;
    }

    internal nint Transformed(int variable)
    {
        if (transformed.Length == 0)
        {
            transformed = new nint[engine.Variables.Length];
        }

        if (transformed[variable] == 0)
        {
            ScipEngine.Check(
                SCIPgetTransformedVar(engine.Handle, engine.Variables[variable], out transformed[variable]));
        }

        return transformed[variable];
    }
}
