using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>
/// One SCIP instance with its default plugins and one problem. Variables are numbered as they are added.
/// </summary>
internal sealed unsafe partial class ScipEngine : IDisposable
{
    /// <summary>SCIP treats this magnitude and above as infinite.</summary>
    public const double Infinity = 1e20;

    private const int Okay = 1;
    private const int StageTransformed = 3, StageSolving = 9;

    private readonly List<nint> variables = [];
    private readonly List<GCHandle> pinned = [];
    private nint scip;
    private bool isFreeing;
    private ExceptionDispatchInfo? failure;

    /// <param name="log">Receives each line that SCIP prints, which is none unless a parameter asks for it.</param>
    public ScipEngine(Action<string> log)
    {
        ScipLibrary.EnsureUsable();
        ScipMessages.CatchErrors();
        Check(SCIPcreate(out scip));
        NativeErrorStream.Mute();
        ScipMessages.Redirect(this, log);
        Check(SCIPincludeDefaultPlugins(scip));
        Check(SCIPcreateProbBasic(scip, "model"));
        Set("display/verblevel", "0");
        Set("misc/catchctrlc", "false");
        Node = new ScipNode(this);
    }

    /// <summary>The node that the search is at; for use inside callbacks.</summary>
    public ScipNode Node { get; }

    public long Nodes => SCIPgetNTotalNodes(scip);

    /// <summary>The proved bound, or null while there is no finite one.</summary>
    public double? Bound => SCIPgetStage(scip) >= StageTransformed ? ToModel(SCIPgetDualbound(scip)) : null;

    /// <summary>The value of the best solution, if there is one.</summary>
    public double? BestValue => SCIPgetBestSol(scip) != 0 ? ToModel(SCIPgetPrimalbound(scip)) : null;

    public bool IsSearching => SCIPgetStage(scip) == StageSolving;

    internal nint Handle => scip;

    internal ReadOnlySpan<nint> Variables => CollectionsMarshal.AsSpan(variables);

    public static void Check(int code)
    {
        if (code != Okay)
        {
            throw new SolverException($"SCIP failed with code {code}: {ScipMessages.TakeError()}");
        }
    }

    /// <summary>Solves, and throws again whatever a callback threw.</summary>
    public ScipStatus Solve(CancellationToken cancellation)
    {
        int code;
        if (cancellation.CanBeCanceled)
        {
            StopRelay.Include(this, cancellation);
        }

        using (cancellation.Register(InterruptWithLp))
        {
            code = SCIPsolve(scip);
        }

        failure?.Throw();
        Check(code);
        return (ScipStatus)SCIPgetStatus(scip);
    }

    /// <summary>Asks the search to stop soon. It only sets a flag, so any thread may call it.</summary>
    public void Interrupt() => _ = SCIPinterruptSolve(scip);

    /// <summary>The first variables' values in the best solution, or null if there is none.</summary>
    public double[]? BestSolution(int count)
    {
        nint solution = SCIPgetBestSol(scip);
        double[] values = new double[solution == 0 ? 0 : count];
        ReadSolution(solution, values);
        return solution == 0 ? null : values;
    }

    /// <summary>
    /// Offers a value for every variable, before the solve or during it; SCIP keeps them if it finds them feasible.
    /// </summary>
    public void Suggest(ReadOnlySpan<double> values)
    {
        Check(SCIPcreateOrigSol(scip, out nint solution, 0));
        fixed (nint* all = Variables)
        fixed (double* numbers = values)
        {
            Check(SCIPsetSolVals(scip, solution, values.Length, all, numbers));
        }

        Check(IsSearching
            ? SCIPtrySolFree(scip, ref solution, 0, 0, 1, 1, 1, out _)
            : SCIPaddSolFree(scip, ref solution, out _));
    }

    public void Dispose()
    {
        if (scip != 0)
        {
            isFreeing = true;
            _ = SCIPfree(ref scip);
            scip = 0;
            NativeErrorStream.Release();
        }

        pinned.ForEach(handle => handle.Free());
        pinned.Clear();
    }

    /// <summary>
    /// Reads the first variables' values in a solution; solution 0 is the current LP or pseudo solution.
    /// </summary>
    internal void ReadSolution(nint solution, Span<double> values)
    {
        if (values.IsEmpty)
        {
            return;
        }

        fixed (nint* all = Variables)
        fixed (double* numbers = values)
        {
            Check(SCIPgetSolVals(scip, solution, values.Length, all, numbers));
        }
    }

    /// <summary>A pointer that callbacks can turn back into the object, for as long as the engine lives.</summary>
    internal nint Pin(object target)
    {
        pinned.Add(GCHandle.Alloc(target));
        return GCHandle.ToIntPtr(pinned[^1]);
    }

    internal static T Pinned<T>(nint pointer) => (T)GCHandle.FromIntPtr(pointer).Target!;

    /// <summary>
    /// Runs a callback's work. No exception may cross native frames, so one is kept for <see cref="Solve"/>, the
    /// search is stopped, and SCIP gets a result that lets it wind down.
    /// </summary>
    internal ScipResult Shield<TState>(TState state, Func<TState, ScipResult> work, ScipResult afterFailure)
    {
        try
        {
            if (failure is null)
            {
                return work(state);
            }
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        // SCIP also calls back while it is being freed, when there is no longer anything to interrupt.
        if (!isFreeing)
        {
            Interrupt();
        }

        return afterFailure;
    }

    private void InterruptWithLp()
    {
        Interrupt();
        if (IsSearching)
        {
            _ = SCIPinterruptLP(scip, 1);
        }
    }
}
