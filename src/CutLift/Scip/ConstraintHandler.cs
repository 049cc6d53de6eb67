using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>
/// Which moves of a variable could break a handler's rows, so that presolving must not make them freely.
/// </summary>
internal readonly record struct VariableLock(int Variable, bool Down, bool Up);

/// <summary>
/// A SCIP constraint handler that holds its rows itself. Points have a value for each of the model's variables.
/// </summary>
internal abstract unsafe class ConstraintHandler(ScipEngine engine, int variables)
{
    private const uint BeforeLp = 1;

    private readonly double[] point = new double[variables];

    protected ScipEngine Engine { get; } = engine;

    protected ScipNode Node => Engine.Node;

    protected abstract IEnumerable<VariableLock> Locks { get; }

    /// <summary>The rows that SCIP must know of, and carry into its copies, to keep the handler's solutions.</summary>
    protected abstract IEnumerable<HeldRow> HeldRows { get; }

    /// <summary>
    /// Whether a copy with SCIP's own rows and <see cref="HeldRows"/> has just the solutions that this handler accepts.
    /// If not, SCIP takes only candidates from its copies, and no proofs.
    /// </summary>
    protected virtual bool CopiesAreExact => true;

    /// <summary>Adds the handler to the engine.</summary>
    /// <param name="name">Its parameters are under <c>constraints/name/</c>.</param>
    /// <param name="priority">Handlers check and enforce by falling priority; integrality has 0.</param>
    /// <param name="searches">Whether it also separates and propagates, at every node.</param>
    protected void Include(string name, int priority, bool searches)
    {
        ScipEngine.Check(SCIPincludeConshdlrBasic(
            Engine.Handle, out nint handler, name, name, priority, priority, -1, 0,
            (delegate* unmanaged<nint, nint, nint, int, int, uint, ScipResult*, int>)&OnEnforceLp,
            (delegate* unmanaged<nint, nint, nint, int, int, uint, uint, ScipResult*, int>)&OnEnforcePseudo,
            (delegate* unmanaged<nint, nint, nint, int, nint, uint, uint, uint, uint, ScipResult*, int>)&OnCheck,
            (delegate* unmanaged<nint, nint, nint, int, int, int, int>)&OnLock,
            Engine.Pin(this)));
        HeldConstraints.Add(Engine, HeldRows, point.Length);
        if (CopiesAreExact)
        {
            void* copy = (delegate* unmanaged<nint, nint, uint*, int>)&OnCopy;
            ScipEngine.Check(SCIPsetConshdlrCopy(Engine.Handle, handler, copy, null));
        }

        if (searches)
        {
            void* separate = (delegate* unmanaged<nint, nint, nint, int, int, ScipResult*, int>)&OnSeparate;
            void* propagate =
                (delegate* unmanaged<nint, nint, nint, int, int, int, uint, ScipResult*, int>)&OnPropagate;
            ScipEngine.Check(SCIPsetConshdlrSepa(Engine.Handle, handler, separate, null, 1, 100, 0));
            ScipEngine.Check(SCIPsetConshdlrProp(Engine.Handle, handler, propagate, 1, 0, BeforeLp));
        }
    }

    /// <summary>Whether a candidate satisfies the rows. The handler may change the array.</summary>
    protected abstract bool Accepts(double[] candidate);

    /// <summary>
    /// Accepts a node's point, which is integral within SCIP's tolerance, or cuts it off, or branches.
    /// </summary>
    protected abstract ScipResult Enforce(double[] candidate, bool hasLp);

    protected virtual ScipResult Separate(double[] lpPoint) => ScipResult.DidNotRun;

    protected virtual ScipResult Propagate() => ScipResult.DidNotRun;

    private static ConstraintHandler Of(nint handler) =>
        ScipEngine.Pinned<ConstraintHandler>(SCIPconshdlrGetData(handler));

    private static int Run<TState>(
        nint handler,
        TState state,
        Func<ConstraintHandler, TState, ScipResult> work,
        ScipResult afterFailure,
        ScipResult* result)
    {
        ConstraintHandler self = Of(handler);
        *result = self.Engine.Shield((self, state, work), call => call.work(call.self, call.state), afterFailure);
        return 1;
    }

    // Where another handler has rejected the point already, SCIP deals with it.
    private static int Enforce(nint handler, uint rejected, bool hasLp, ScipResult* result) => Run(
        handler,
        (rejected, hasLp),
        (self, call) => call.rejected != 0 ? ScipResult.Infeasible : self.Enforce(self.Read(0), call.hasLp),
        ScipResult.Cutoff,
        result);

    // The copy needs nothing of this handler: the held rows' constraints copy themselves.
    [UnmanagedCallersOnly]
    private static int OnCopy(nint copy, nint handler, uint* valid)
    {
        *valid = 1;
        return 1;
    }

    [UnmanagedCallersOnly]
    private static int OnEnforceLp(
        nint scip, nint handler, nint rows, int count, int useful, uint rejected, ScipResult* result) =>
        Enforce(handler, rejected, hasLp: true, result);

    [UnmanagedCallersOnly]
    private static int OnEnforcePseudo(
        nint scip, nint handler, nint rows, int count, int useful, uint rejected, uint tooGood, ScipResult* result) =>
        Enforce(handler, rejected, hasLp: false, result);

    [UnmanagedCallersOnly]
    private static int OnCheck(
        nint scip, nint handler, nint rows, int count, nint solution, uint integrality, uint lpRows, uint print,
        uint completely, ScipResult* result) => Run(
            handler,
            solution,
            (self, candidate) => self.Accepts(self.Read(candidate)) ? ScipResult.Feasible : ScipResult.Infeasible,
            ScipResult.Infeasible,
            result);

    [UnmanagedCallersOnly]
    private static int OnSeparate(nint scip, nint handler, nint rows, int count, int useful, ScipResult* result) =>
        Run(handler, 0, (self, _) => self.Separate(self.Read(0)), ScipResult.DidNotRun, result);

    [UnmanagedCallersOnly]
    private static int OnPropagate(
        nint scip, nint handler, nint rows, int count, int useful, int marked, uint timing, ScipResult* result) =>
        Run(handler, 0, (self, _) => self.Propagate(), ScipResult.DidNotRun, result);

    [UnmanagedCallersOnly]
    private static int OnLock(nint scip, nint handler, nint row, int type, int direct, int negated)
    {
        ScipResult ignored;
        return Run(
            handler, (type, direct, negated), (self, change) => self.AddLocks(change), ScipResult.DidNotRun, &ignored);
    }

    private ScipResult AddLocks((int Type, int Direct, int Negated) change)
    {
        foreach ((int variable, bool down, bool up) in Locks)
        {
            ScipEngine.Check(SCIPaddVarLocksType(
                Engine.Handle,
                Node.Transformed(variable),
                change.Type,
                (down ? change.Direct : 0) + (up ? change.Negated : 0),
                (up ? change.Direct : 0) + (down ? change.Negated : 0)));
        }

        return ScipResult.DidNotRun;
    }

    private double[] Read(nint solution)
    {
        Engine.ReadSolution(solution, point);
        return point;
    }
}
