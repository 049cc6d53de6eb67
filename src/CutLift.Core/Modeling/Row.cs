namespace CutLift.Modeling;

/// <summary>A constraint of a <see cref="Model"/>: linear, a cone, quadratic, a recursion or a disjunction.</summary>
public abstract class Row
{
    private protected Row(string? name) => Name = name ?? "";

    /// <summary>The name, unique among the model's rows.</summary>
    public string Name { get; internal set; }

    /// <summary>The model that holds this row, once it has been added to one.</summary>
    internal Model? Model { get; set; }

    /// <summary>
    /// The least size against which <see cref="Feasibility"/> measures a violation, if the row has a continuous
    /// variable. It is under 1 in a row that has been scaled down, so that what holds there holds in the user's row.
    /// </summary>
    internal double Floor { get; set; } = 1;

    /// <summary>
    /// What the rule's allowance depends on, once it has been asked for. A row made from another by fixing variables
    /// takes that one's, and so keeps its points.
    /// </summary>
    internal RowNumbers? Numbers { get; set; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The indices of the row's variables, in rising order and each once.</summary>
    internal abstract int[] Support();

    /// <summary>A copy for another model, in which variable <c>j</c> has the index <c>indexOf(j)</c>.</summary>
    internal abstract Row Renumber(Func<int, int> indexOf);

    private protected static int[] SortedOnce(IEnumerable<int> variables)
    {
        int[] distinct = [.. new HashSet<int>(variables)];
        Array.Sort(distinct);
        return distinct;
    }

    private protected static IEnumerable<Term> Renumber(Term[] terms, Func<int, int> indexOf) =>
        terms.Select(term => term with { Variable = indexOf(term.Variable) });
}
