using System.Diagnostics.CodeAnalysis;

namespace CutLift.Modeling;

/// <summary>
/// A set of 0-1 points stated as a dynamic program that decides the variables one by one, in a fixed order.
/// </summary>
/// <typeparam name="TState">
/// What must be remembered of the decisions so far. Equal states share a diagram node, so the type needs value
/// equality (a number, a tuple, a record), and the fewer states there are, the smaller the diagram.
/// </typeparam>
public interface IRecursion<TState>
    where TState : notnull
{
    /// <summary>The state before the first decision.</summary>
    TState Start { get; }

    /// <summary>Decides one variable.</summary>
    /// <param name="state">The state before the decision.</param>
    /// <param name="position">The variable's place in the order, from 0.</param>
    /// <param name="value">True for 1, false for 0.</param>
    /// <param name="following">The state after the decision.</param>
    /// <returns>False where no point of the set goes on this way.</returns>
    bool TryDecide(TState state, int position, bool value, [MaybeNullWhen(false)] out TState following);

    /// <summary>Whether the points that end in this state, after the last decision, belong to the set.</summary>
    bool Accepts(TState state);
}
