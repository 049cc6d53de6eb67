using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// Works out the <see cref="Relief"/> columns of a point from its other columns. So a cone's head is what the integers
/// make it, and not what an LP's tolerance lets it be.
/// </summary>
internal sealed class Completion
{
    private readonly Model model;
    private readonly List<(int Column, double Value)> rests = [];
    private readonly Dictionary<Row, (Relief[] Above, Relief[] Below)> reliefs = [];

    /// <param name="model">A model with finite bounds.</param>
    /// <param name="incumbent">Its profits.</param>
    /// <param name="withIntegers">
    /// Whether general integers are worked out too, which may miss their best values.
    /// </param>
    public Completion(Model model, Incumbent incumbent, bool withIntegers)
    {
        this.model = model;
        if (model.Variables.All(variable => variable.Kind == VariableKind.Binary))
        {
            return;
        }

        int[] uses = CountUses(model);
        foreach (Row row in model.Rows)
        {
            Term[] own = Array.FindAll(row.LinearTerms, term => uses[term.Variable] == 1 && IsWorkedOut(term.Variable));
            if (own.Length > 0)
            {
                Take(row, own, incumbent.Profits);
            }
        }

        foreach (Variable idle in model.Variables.Where(v => uses[v.Index] == 0 && IsWorkedOut(v.Index)))
        {
            rests.Add((idle.Index, incumbent.Profits[idle.Index] > 0 ? idle.Upper : idle.Lower));
        }

        IsExact = model.Variables.All(variable => variable.IsIntegral || uses[variable.Index] <= 1);

        bool IsWorkedOut(int j) =>
            model.Variables[j].Kind == VariableKind.Continuous
            || (withIntegers && model.Variables[j].Kind == VariableKind.Integer);
    }

    /// <summary>Whether it gives every continuous column its best value for the integers.</summary>
    public bool IsExact { get; } = true;

    /// <summary>
    /// What can lower a row that is above its upper side, and raise one that is below its lower side.
    /// </summary>
    public (Relief[] Above, Relief[] Below) ReliefsOf(Row row) => reliefs.GetValueOrDefault(row, ([], []));

    public void Rest(Span<double> point)
    {
        foreach ((int column, double value) in rests)
        {
            point[column] = value;
        }
    }

    public void Complete(Span<double> point)
    {
        Rest(point);
        foreach ((Row row, (Relief[] above, Relief[] below)) in reliefs)
        {
            double value = row.ValueAt(point);
            Relief.Buy(above, value - row.Range.Upper, point);
            Relief.Buy(below, row.Range.Lower - value, point);
        }
    }

    /// <summary>How many rows hold each variable. A norm or a product counts as several.</summary>
    private static int[] CountUses(Model model)
    {
        int[] uses = new int[model.Variables.Count];
        foreach (Row row in model.Rows)
        {
            Array.ForEach(row.LinearTerms, term => uses[term.Variable]++);
            foreach (int j in row.NonlinearVariables)
            {
                uses[j] += 2;
            }
        }

        return uses;
    }

    private void Take(Row row, Term[] own, double[] profits)
    {
        (List<Relief> above, List<Relief> below) = ([], []);
        foreach ((int j, double coefficient) in own)
        {
            Variable column = model.Variables[j];
            int step = profits[j] > 0 ? -1 : 1;
            rests.Add((j, step > 0 ? column.Lower : column.Upper));
            (step * coefficient < 0 ? above : below).Add(new Relief(
                j, step, column.Upper - column.Lower, Math.Abs(coefficient), Math.Abs(profits[j]), column.IsIntegral));
        }

        reliefs[row] = (ByPrice(above), ByPrice(below));

        static Relief[] ByPrice(List<Relief> list) => [.. list.OrderBy(relief => relief.Price / relief.Room)];
    }
}
