using System.Diagnostics.CodeAnalysis;

namespace CutLift.Modeling;

/// <summary>The binary variables, in this order, must form a point that a user's recursion accepts.</summary>
internal sealed class RecursionRow(string? name, int[] variables, IRecursion<object> recursion) : Row(name)
{
    public int[] Variables { get; } = variables;

    public IRecursion<object> Recursion { get; } = recursion;

    public static RecursionRow Of<TState>(string? name, int[] variables, IRecursion<TState> recursion)
        where TState : notnull => new(name, variables, new Boxed<TState>(recursion));

    internal override int[] Support() => SortedOnce(Variables);

    internal override Row Renumber(Func<int, int> indexOf) =>
        new RecursionRow(Name, [.. Variables.Select(indexOf)], Recursion);

    private sealed class Boxed<TState>(IRecursion<TState> inner) : IRecursion<object>
        where TState : notnull
    {
        public object Start => inner.Start;

        public bool TryDecide(object state, int position, bool value, [MaybeNullWhen(false)] out object following)
        {
            following = inner.TryDecide((TState)state, position, value, out TState? next) ? next : null;
            return following is not null;
        }

        public bool Accepts(object state) => inner.Accepts((TState)state);
    }
}
