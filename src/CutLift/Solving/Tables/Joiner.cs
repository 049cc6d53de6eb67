using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tables;

/// <summary>
/// Gives a node's rows their tables, the smallest first. Each is listed under the costs of those before it, which is
/// what keeps the later ones small.
/// </summary>
internal sealed class Joiner(TableRows rows, Losses losses, Exchange exchange, int mostSteps)
{
    private const double WorkPerTable = 30_000, WorkPerStep = 30;

    private readonly Lister lister = new();
    private readonly FreeRow free = new();
    private readonly double[] keys = new double[rows.Variables], slopes = new double[Table.MostBits];
    private readonly double[] flatness = new double[rows.Count];
    private long joins;

    public double Work => (WorkPerTable * joins) + (WorkPerStep * lister.Steps);

    /// <summary>Takes in new losses. A row whose slack rises steeply has few points within the budget.</summary>
    public void Start()
    {
        for (int row = 0; row < rows.Count; row++)
        {
            double squares = 0;
            foreach (int variable in rows.Cones[row].Variables)
            {
                squares += losses.Slopes(row)[variable] * losses.Slopes(row)[variable];
            }

            flatness[row] = -3 * Math.Log(0.05 + (Math.Sqrt(squares) / Losses.Gap));
        }
    }

    /// <summary>The row to list next, or −1 if each has its table or too many free variables.</summary>
    public int Next(TableNode node)
    {
        (int best, double least) = (-1, double.PositiveInfinity);
        for (int row = 0; row < rows.Count; row++)
        {
            if (!node.IsListed[row] && LogSize(node, row) is double size && size < least)
            {
                (best, least) = (row, size);
            }
        }

        return best;
    }

    /// <summary>False if the row has too many points.</summary>
    public bool Join(TableNode node, int row)
    {
        Restrict(node, row);
        ReadOnlySpan<int> variables = rows.VariablesByBit(row);
        for (int level = 0; level < variables.Length; level++)
        {
            slopes[level] = losses.Slopes(row)[variables[^(level + 1)]];
        }

        joins++;
        var slack = new Lister.Slack(losses.Slack(row, node.Fixings), slopes);
        ReadOnlySpan<Message> messages = exchange.Gather(node, row);
        if (!lister.List(free, slack, messages, Math.Max(0, node.Budget), mostSteps, node.Tables[row]))
        {
            return false;
        }

        node.IsListed[row] = true;
        foreach (int variable in variables)
        {
            node.IsPaid[variable] = true;
        }

        exchange.Settle(node, row);
        return true;
    }

    /// <summary>A variable doubles the table unless it has a price, or other tables have a say in it.</summary>
    private double LogSize(TableNode node, int row)
    {
        double doublings = 0, dear = 0.2 * (node.Budget + 2);
        int count = 0;
        foreach (int variable in rows.Cones[row].Variables)
        {
            if (node.Fixings[variable] == Domain.Free)
            {
                doublings += (node.IsPaid[variable] ? 0.8 : 1) / (1 + (losses.Price(variable) / dear));
                count++;
            }
        }

        return count > Table.MostBits ? double.PositiveInfinity : (Math.Log(2) * doublings) + flatness[row];
    }

    /// <summary>Dear and much-shared variables come first, so that the lister turns back early.</summary>
    private void Restrict(TableNode node, int row)
    {
        foreach (int variable in rows.Cones[row].Variables)
        {
            keys[variable] = -losses.Price(variable);
            foreach (int other in rows.With(variable))
            {
                keys[variable] -= node.IsListed[other] ? 0.1 * Losses.Gap : 0;
            }
        }

        rows.Cones[row].Restrict(node.Fixings, free, keys);
        rows.LayOut(row, free);
    }
}
