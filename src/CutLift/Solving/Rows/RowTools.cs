using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>A column that a handler has added to the LP, with the value that it has at a solution.</summary>
internal sealed record OwnColumn(double Lower, double Upper, Func<double[], double> Value);

/// <summary>The working memory and the accounts that the handlers of one thread share.</summary>
internal sealed class RowTools
{
    private long diagramWork, faceWork;

    /// <param name="context">The solve.</param>
    /// <param name="statistics">The thread's counts.</param>
    /// <param name="diagramRows">Among how many rows the memory for diagrams is shared.</param>
    public RowTools(SolveContext context, SolveStatistics statistics, int diagramRows)
    {
        var walk = new DiagramWalk();
        Statistics = statistics;
        Balance = new WorkBalance(context.Options.Without);
        Share = new DiagramShare(context.Memory, diagramRows, context.Options.Threads);
        Builder = new ExactBuilder(context.Stop);
        Propagator = new Propagator(walk);
        FaceCutter = new FaceCutter(walk) { HoldsVariables = !context.Options.Without.HasFlag(Ingredients.Lifting) };
    }

    public SolveStatistics Statistics { get; }

    public WorkBalance Balance { get; }

    public DiagramShare Share { get; }

    public ExactBuilder Builder { get; }

    public Propagator Propagator { get; }

    public FaceCutter FaceCutter { get; }

    public ConeCutter ConeCutter { get; } = new();

    public HeadCutter HeadCutter { get; } = new();

    /// <summary>The number of the model's variables, if the LP is our own and may get columns after them.</summary>
    public int? FirstOwnColumn { get; init; }

    public List<OwnColumn> OwnColumns { get; } = [];

    /// <summary>Adds a continuous column to the LP, and gives its index.</summary>
    public int AddColumn(double lower, double upper, Func<double[], double> value)
    {
        OwnColumns.Add(new OwnColumn(lower, upper, value));
        return FirstOwnColumn!.Value + OwnColumns.Count - 1;
    }

    /// <summary>Enters in the balance what the tools have done since the last call.</summary>
    public void CountWork()
    {
        Balance.AddDiagramWork(Builder.Work + FaceCutter.LiftWork - diagramWork);
        Balance.AddOtherWork(FaceCutter.FaceWork + HeadCutter.Work - faceWork);
        diagramWork = Builder.Work + FaceCutter.LiftWork;
        faceWork = FaceCutter.FaceWork + HeadCutter.Work;
    }
}
