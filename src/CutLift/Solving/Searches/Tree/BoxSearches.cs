using CutLift.Modeling;
using CutLift.Solving.Heuristics;
using CutLift.Solving.Presolve;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>Searches a neighbourhood with the tree's own solver, whose diagrams and cuts serve there too.</summary>
internal sealed class SearchInPlace(NodeSolver solver, Brancher brancher, CancellationToken stop) : IBoxSearch
{
    public bool IsApart => false;

    /// <summary>The node inside which the boxes lie, and from whose LP they start.</summary>
    public OpenNode? Root { get; set; }

    /// <summary>Set whenever the solver has been taken from its node.</summary>
    public bool HasMovedSolver { get; set; }

    public bool Search(Box box, int mostNodes)
    {
        HasMovedSolver = true;
        return Search(Root! with { Box = box.Save() }, mostNodes, isFresh: false);
    }

    /// <summary>Searches depth first. True if no node is left.</summary>
    /// <param name="first">The first node.</param>
    /// <param name="mostNodes">The nodes after which it gives up.</param>
    /// <param name="isFresh">Whether the first node has no cuts yet.</param>
    public bool Search(OpenNode first, int mostNodes, bool isFresh)
    {
        Stack<OpenNode> open = new([first]);
        for (int nodes = 0; nodes < mostNodes && open.Count > 0 && !stop.IsCancellationRequested; nodes++)
        {
            solver.Load(open.Pop());
            if (solver.Settle() && solver.Cut(atRoot: isFresh && nodes == 0))
            {
                Array.ForEach(brancher.Branch(), open.Push);
            }
        }

        return open.Count == 0;
    }
}

/// <summary>
/// Searches a neighbourhood of a large model, or of one in SCIP's hands, as a small model of its own.
/// </summary>
internal sealed class SearchApart(Model model, RowSet rows, Incumbent incumbent, SolveContext context) : IBoxSearch
{
    private const int MostPasses = 20;

    private readonly Lazy<bool> canRestrict = new(() => Restriction.Suits(model));
    private readonly double size = rows.Handlers.Sum(handler => 10.0 + handler.Variables.Length);

    public bool IsApart => true;

    public bool Search(Box box, int mostNodes)
    {
        rows.Balance.AddAside(3e5 + (60 * size));
        if (!canRestrict.Value || !Propagate(box))
        {
            return true;
        }

        var restriction = new Restriction(model, box);
        using var own = new SolveContext(context.Options with { TimeLimit = null }, null, context.Stop);
        using var solver = new NodeSolver(restriction.Model, incumbent.Within(restriction), own);
        var brancher = new Brancher(solver, new PseudoCosts(restriction.Model.Variables.Count), own);
        try
        {
            var root = new OpenNode(solver.Widest.Save(), Basis.Empty, incumbent.Scale.FromModel(null));
            return new SearchInPlace(solver, brancher, own.Stop).Search(root, mostNodes, isFresh: true);
        }
        catch (LeafTroubleException)
        {
            return false; // a heuristic owes no proof
        }
        finally
        {
            rows.Balance.AddAside(solver.Rows.Balance.Total);
        }
    }

    private bool Propagate(Box box)
    {
        for (int pass = 0; pass == 0 || (box.Narrowed.Count > 0 && pass < MostPasses); pass++)
        {
            box.Narrowed.Clear();
            if (!rows.PropagateLinear(box))
            {
                return false;
            }
        }

        return true;
    }
}
