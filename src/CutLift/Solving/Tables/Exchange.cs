using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tables;

/// <summary>
/// Moves cost between tables that share variables, which changes no solution's total. A table gathers from each
/// neighbour the least cost of each shared state, drops the points that are then too dear, and hands back shares of
/// what is left. Cost that all its points have is spent, and so raises the node's bound.
/// </summary>
internal sealed class Exchange(TableRows rows, Losses losses)
{
    /// <summary>Of what the table has at that moment, each neighbour gets back at least this share.</summary>
    private const double LeastShare = 0.3;

    private readonly Message[] messages =
        [.. Enumerable.Range(0, rows.Count + Table.MostBits).Select(_ => new Message())];

    private readonly int[] scratch = new int[1 << Message.MostVariables];
    private int fromTables, count, turn;

    public double Work { get; private set; }

    /// <summary>What the row's listed neighbours and its unpaid variables cost it.</summary>
    public ReadOnlySpan<Message> Gather(TableNode node, int row)
    {
        count = 0;
        ReadOnlySpan<int> variables = rows.VariablesByBit(row);
        for (int other = 0; other < rows.Count; other++)
        {
            if (other != row && node.IsListed[other])
            {
                Hear(node, variables, other);
            }
        }

        fromTables = count;
        for (int bit = 0; bit < variables.Length; bit++)
        {
            if (!node.IsPaid[variables[bit]] && losses.Price(variables[bit]) > 0)
            {
                Message price = messages[count++];
                price.Start(sender: -1);
                price.Add(bit, 0);
                (price.Costs[0], price.Costs[1]) = (losses.Price(variables[bit], 0), losses.Price(variables[bit], 1));
            }
        }

        return messages.AsSpan(0, count);
    }

    /// <summary>Charges the row what was last gathered for it, and answers its neighbours.</summary>
    public void Settle(TableNode node, int row)
    {
        Table table = node.Tables[row];
        int budget = node.Budget;
        foreach (Message message in messages.AsSpan(0, count))
        {
            Work += (1.5 * table.Count) + 20;
            table.Project(message.Bits);
            table.Charge(message.Costs, budget);
        }

        table.Drop(budget);
        node.Spent += table.Lower();
        budget = node.Budget;
        turn = fromTables == 0 ? 0 : (turn + 1) % fromTables;
        for (int k = 0; k < fromTables && budget >= 0; k++)
        {
            Message message = messages[(k + turn) % fromTables];
            double share = Math.Max(LeastShare, 1.0 / (fromTables - k + 1));
            Answer(table, node.Tables[message.Sender], message, share, budget);
        }

        (uint ones, uint zeros) = table.Seen;
        ReadOnlySpan<int> variables = rows.VariablesByBit(row);
        for (int bit = 0; bit < variables.Length && node.Budget >= 0; bit++)
        {
            if (((ones & zeros) >> bit & 1) == 0 && node.Fixings[variables[bit]] == Domain.Free)
            {
                Fix(node, variables[bit], (int)(ones >> bit & 1));
            }
        }
    }

    public void Fix(TableNode node, int variable, int value)
    {
        node.Fixings[variable] = (sbyte)value;
        node.Spent += node.IsPaid[variable] ? 0 : losses.Price(variable, value);
        (scratch[value], scratch[1 - value]) = (0, Table.Absent);
        foreach (int row in rows.With(variable))
        {
            if (node.IsListed[row] && node.Budget is >= 0 and int budget)
            {
                Table table = node.Tables[row];
                Work += 2 * table.Count;
                table.Project([(byte)rows.BitsByVariable(row)[variable]]);
                table.Charge(scratch.AsSpan(0, 2), budget);
                table.Drop(budget);
                node.Spent += table.Lower();
            }
        }
    }

    /// <summary>The least that each value of a free variable costs.</summary>
    public (double AtZero, double AtOne) CostsOf(TableNode node, int variable)
    {
        (double atZero, double atOne) =
            node.IsPaid[variable] ? (0, 0) : (losses.Price(variable, 0), losses.Price(variable, 1));
        foreach (int row in rows.With(variable))
        {
            if (node.IsListed[row])
            {
                Work += node.Tables[row].Count + 20;
                node.Tables[row].Project([(byte)rows.BitsByVariable(row)[variable]]);
                node.Tables[row].LeastByState(scratch.AsSpan(0, 2));
                (atZero, atOne) = (atZero + scratch[0], atOne + scratch[1]);
            }
        }

        return (atZero, atOne);
    }

    private void Hear(TableNode node, ReadOnlySpan<int> variables, int sender)
    {
        Message message = messages[count];
        message.Start(sender);
        ReadOnlySpan<sbyte> senderBits = rows.BitsByVariable(sender);
        for (int bit = variables.Length - 1; bit >= 0; bit--)
        {
            if (senderBits[variables[bit]] >= 0 && node.Fixings[variables[bit]] == Domain.Free)
            {
                message.Add(bit, senderBits[variables[bit]]);
            }
        }

        Work += 20;
        if (message.Length > 0)
        {
            Table table = node.Tables[sender];
            Work += (1.5 * table.Count) + 30;
            table.Project(message.SenderBits);
            table.LeastByState(message.Costs);
            count++;
        }
    }

    /// <summary>The sender is rid of what it sent, gets its share, and loses the states that the table lacks.</summary>
    private void Answer(Table table, Table sender, Message message, double share, int budget)
    {
        Span<int> forSender = message.Costs, forTable = scratch.AsSpan(0, forSender.Length);
        Work += (2 * table.Count) + sender.Count + (2 * forTable.Length) + 40;
        table.Project(message.Bits);
        table.LeastByState(forTable);
        for (int state = 0, in256ths = (int)(256 * share); state < forTable.Length; state++)
        {
            int given = (forTable[state] * in256ths) >> 8;
            forSender[state] = forTable[state] > budget ? Table.Absent : given - forSender[state];
            forTable[state] = -given;
        }

        table.Charge(forTable, budget);
        sender.Charge(forSender, budget);
    }
}
