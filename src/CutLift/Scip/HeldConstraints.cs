using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>
/// Gives each <see cref="HeldRow"/> a constraint that lists its variables. SCIP then sees which variables belong
/// together, and neither looks for symmetries nor calls PaPILO as if the row were not there. In the main search the
/// row's own handler does the work. In a copy, for a component or a heuristic, the constraint checks, cuts and
/// branches.
/// </summary>
internal static unsafe class HeldConstraints
{
    private const string Name = "cutlift-rows";
    private const int Priority = -9_999_998, Okay = 1, Error = 0;

    public static void Add(ScipEngine engine, IEnumerable<HeldRow> rows, int variables)
    {
        double[] point = new double[variables];
        foreach (HeldRow row in rows)
        {
            if (SCIPfindConshdlr(engine.Handle, Name) == 0)
            {
                Include(engine.Handle, engine.Pin(engine));
            }

            nint[] originals = Array.ConvertAll(row.Variables, j => engine.Variables[j]);
            nint constraint = Create(engine.Handle, new HeldConstraint(engine.Handle, row, originals, point));
            ScipEngine.Check(SCIPaddCons(engine.Handle, constraint));
            ScipEngine.Check(SCIPreleaseCons(engine.Handle, ref constraint));
        }
    }

    private static void Include(nint scip, nint engine)
    {
        ScipEngine.Check(SCIPincludeConshdlrBasic(
            scip, out nint handler, Name, Name, Priority, Priority, -1, 1,
            (delegate* unmanaged<nint, nint, nint*, int, int, uint, ScipResult*, int>)&OnEnforceLp,
            (delegate* unmanaged<nint, nint, nint*, int, int, uint, uint, ScipResult*, int>)&OnEnforcePseudo,
            (delegate* unmanaged<nint, nint, nint*, int, nint, uint, uint, uint, uint, ScipResult*, int>)&OnCheck,
            (delegate* unmanaged<nint, nint, nint, int, int, int, int>)&OnLock,
            engine));
        ScipEngine.Check(SCIPsetConshdlrCopy(
            scip,
            handler,
            (delegate* unmanaged<nint, nint, uint*, int>)&OnCopyHandler,
            (delegate* unmanaged<nint, nint*, nint, nint, nint, nint, nint, nint, uint, uint, uint, uint, uint, uint,
                uint, uint, uint, uint, uint, uint*, int>)&OnCopy));
        void* separate = (delegate* unmanaged<nint, nint, nint*, int, int, ScipResult*, int>)&OnSeparate;
        void* delete = (delegate* unmanaged<nint, nint, nint, nint*, int>)&OnDelete;
        void* count = (delegate* unmanaged<nint, nint, nint, int*, uint*, int>)&OnCountVariables;
        void* list = (delegate* unmanaged<nint, nint, nint, nint*, int, uint*, int>)&OnListVariables;
        ScipEngine.Check(SCIPsetConshdlrSepa(scip, handler, separate, null, 1, 0, 0));
        ScipEngine.Check(SCIPsetConshdlrDelete(scip, handler, delete));
        ScipEngine.Check(SCIPsetConshdlrGetNVars(scip, handler, count));
        ScipEngine.Check(SCIPsetConshdlrGetVars(scip, handler, list));
    }

    private static nint Create(nint scip, HeldConstraint held)
    {
        nint data = GCHandle.ToIntPtr(GCHandle.Alloc(held));
        ScipEngine.Check(SCIPcreateCons(
            scip, out nint constraint, Name, SCIPfindConshdlr(scip, Name), data, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0));
        return constraint;
    }

    private static HeldConstraint Of(nint constraint) => ScipEngine.Pinned<HeldConstraint>(SCIPconsGetData(constraint));

    private static ScipEngine EngineOf(nint handler) => ScipEngine.Pinned<ScipEngine>(SCIPconshdlrGetData(handler));

    /// <summary>The constraints that have work to do, which in the main search are none.</summary>
    private static IEnumerable<HeldConstraint> AtWork(nint scip, nint handler, nint* constraints, int count) =>
        scip == EngineOf(handler).Handle ? [] : new Span<nint>(constraints, count).ToArray().Select(Of);

    private static int Answer(nint handler, ScipResult* result, ScipResult afterFailure, Func<ScipResult> work)
    {
        *result = EngineOf(handler).Shield(work, run => run(), afterFailure);
        return Okay;
    }

    private static int Do(nint handler, Action work) =>
        EngineOf(handler).Shield(work, Run, ScipResult.Infeasible) == ScipResult.Feasible ? Okay : Error;

    private static ScipResult Run(Action work)
    {
        work();
        return ScipResult.Feasible;
    }

    private static ScipResult Enforce(IEnumerable<HeldConstraint> constraints, uint rejected, bool hasLp) =>
        constraints.FirstOrDefault(held => !held.Holds(0)) is not HeldConstraint violated ? ScipResult.Feasible
        : rejected != 0 ? ScipResult.Infeasible
        : violated.Enforce(hasLp);

    private static ScipResult Separate(IEnumerable<HeldConstraint> constraints)
    {
        ScipResult result = ScipResult.DidNotFind;
        foreach (HeldConstraint held in constraints.TakeWhile(_ => result != ScipResult.Cutoff))
        {
            result = held.Separate(force: false) is not ScipResult.DidNotFind and ScipResult found ? found : result;
        }

        return result;
    }

    [UnmanagedCallersOnly]
    private static int OnEnforceLp(
        nint scip, nint handler, nint* all, int count, int useful, uint rejected, ScipResult* result) => Answer(
            handler, result, ScipResult.Cutoff, () => Enforce(AtWork(scip, handler, all, count), rejected, true));

    [UnmanagedCallersOnly]
    private static int OnEnforcePseudo(
        nint scip, nint handler, nint* all, int count, int useful, uint rejected, uint tooGood, ScipResult* result) =>
        Answer(handler, result, ScipResult.Cutoff, () => Enforce(AtWork(scip, handler, all, count), rejected, false));

    [UnmanagedCallersOnly]
    private static int OnCheck(
        nint scip, nint handler, nint* all, int count, nint solution, uint integrality, uint lpRows, uint print,
        uint completely, ScipResult* result) => Answer(handler, result, ScipResult.Infeasible, () =>
            AtWork(scip, handler, all, count).All(held => held.Holds(solution))
                ? ScipResult.Feasible
                : ScipResult.Infeasible);

    [UnmanagedCallersOnly]
    private static int OnSeparate(nint scip, nint handler, nint* all, int count, int useful, ScipResult* result) =>
        Answer(handler, result, ScipResult.DidNotRun, () => Separate(AtWork(scip, handler, all, count)));

    [UnmanagedCallersOnly]
    private static int OnLock(nint scip, nint handler, nint constraint, int type, int direct, int negated)
    {
        int code = Okay;
        foreach (nint variable in scip == EngineOf(handler).Handle ? [] : Of(constraint).Originals)
        {
            code = code == Okay ? SCIPaddVarLocksType(scip, variable, type, direct + negated, direct + negated) : code;
        }

        return code;
    }

    [UnmanagedCallersOnly]
    private static int OnDelete(nint scip, nint handler, nint constraint, nint* data)
    {
        GCHandle.FromIntPtr(*data).Free();
        *data = 0;
        return Okay;
    }

    [UnmanagedCallersOnly]
    private static int OnCountVariables(nint scip, nint handler, nint constraint, int* count, uint* success)
    {
        *count = Of(constraint).Originals.Length;
        *success = 1;
        return Okay;
    }

    [UnmanagedCallersOnly]
    private static int OnListVariables(
        nint scip, nint handler, nint constraint, nint* variables, int room, uint* success) => Do(handler, () =>
        {
            HeldConstraint held = Of(constraint);
            *success = room >= held.Originals.Length ? 1u : 0;
            for (int place = 0; place < Math.Min(room, held.Originals.Length); place++)
            {
                variables[place] =
                    SCIPconsIsTransformed(constraint) != 0 ? held.Transformed(place) : held.Originals[place];
            }
        });

    [UnmanagedCallersOnly]
    private static int OnCopyHandler(nint copy, nint handler, uint* valid)
    {
        *valid = 1;
        return Do(handler, () => Include(copy, SCIPconshdlrGetData(handler)));
    }

    [UnmanagedCallersOnly]
    private static int OnCopy(
        nint copy, nint* created, nint name, nint source, nint handler, nint constraint, nint variableMap,
        nint constraintMap, uint initial, uint separate, uint enforce, uint check, uint propagate, uint local,
        uint modifiable, uint dynamic, uint removable, uint sticking, uint global, uint* valid) => Do(handler, () =>
        {
            bool isTransformed = SCIPconsIsTransformed(constraint) != 0;
            HeldConstraint? held = Of(constraint).CopyTo(copy, isTransformed, variableMap, constraintMap, global);
            *created = held is null ? 0 : Create(copy, held);
            *valid = held is null ? 0 : 1u;
        });
}
