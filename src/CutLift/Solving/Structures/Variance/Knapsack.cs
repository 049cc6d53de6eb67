using CutLift.Modeling;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Structures.Variance;

/// <summary>
/// The 0-1 knapsack problem in real numbers, by dynamic programming outwards from the item at which the greedy solution
/// breaks. A state goes if a lighter one has as much profit, or if the next item's rate cannot lift it to the cutoff,
/// so
/// that most items are never looked at.
/// </summary>
internal sealed class Knapsack
{
    private const int MostStates = 4_000_000;

    private readonly (int Variable, double Profit, double Weight)[] items; // by falling rate
    private readonly double[] start;
    private readonly double capacity;
    private readonly int breakItem;
    private readonly State greedy;

    // The changes to the greedy solution, as lists that states share.
    private readonly List<(int Item, int Before)> trail = [];
    private List<State> states = [], merged = [];

    /// <param name="model">Binaries under one row with an upper side, or none.</param>
    /// <param name="profits">Their profits.</param>
    /// <param name="constant">The profit of all zeros.</param>
    public Knapsack(Model model, double[] profits, double constant)
    {
        // Each variable starts at its lighter value, and is an item if the other one gains.
        double[] weights = new double[profits.Length];
        Array.ForEach(
            model.Rows.Count == 0 ? [] : model.Rows[0].LinearTerms, term => weights[term.Variable] = term.Coefficient);
        capacity = model.Rows.Count == 0
            ? 0
            : LinearProgram.SidesOf(model, model.Rows[0], 0, model.Rows[0].Range.Upper).Upper;
        start = new double[profits.Length];
        var found = new List<(int Variable, double Profit, double Weight)>();
        foreach (Variable variable in model.Variables)
        {
            int j = variable.Index;
            start[j] = weights[j] < 0 || (weights[j] == 0 && profits[j] > 0) ? variable.Upper : variable.Lower;
            capacity -= weights[j] * start[j];
            constant += profits[j] * start[j];
            if (!variable.IsFixed && profits[j] * weights[j] > 0)
            {
                found.Add((j, Math.Abs(profits[j]), Math.Abs(weights[j])));
            }
        }

        found.RemoveAll(item => item.Weight > capacity);
        items = [.. found];
        Array.Sort(Array.ConvertAll(items, item => -item.Profit / item.Weight), items);
        greedy = new State(0, constant, -1);
        for (; breakItem < items.Length && greedy.Weight + items[breakItem].Weight <= capacity; breakItem++)
        {
            greedy = new State(greedy.Weight + items[breakItem].Weight, greedy.Profit + items[breakItem].Profit, -1);
        }
    }

    /// <summary>The work so far, in steps of about a nanosecond.</summary>
    public double Work { get; private set; }

    /// <summary>The bound of the LP, with room for rounding.</summary>
    public double Bound => capacity < 0 ? double.NegativeInfinity : Reach(greedy, breakItem - 1, breakItem);

    public static bool Suits(Model model) =>
        model.Rows is [] or [LinearRow { Lower: double.NegativeInfinity, Upper: < double.PositiveInfinity }]
        && model.Variables.All(variable => variable.Kind == VariableKind.Binary);

    /// <summary>Looks for the best point that reaches the cutoff. False if it ran out of work or memory.</summary>
    /// <param name="cutoff">The least profit of interest.</param>
    /// <param name="step">By how much a better profit is better, at least.</param>
    /// <param name="mostWork">The work allowed.</param>
    /// <param name="best">That point, or null if there is none.</param>
    /// <param name="stop">Ends the search.</param>
    public bool TrySolve(double cutoff, double step, double mostWork, out double[]? best, CancellationToken stop)
    {
        best = null;
        states = capacity < 0 ? [] : [greedy];
        int? bestTrail = null;
        for (int inside = breakItem - 1, outside = breakItem; states.Count > 0;)
        {
            foreach (State state in states)
            {
                if (state.Weight <= capacity && state.Profit >= cutoff)
                {
                    bestTrail = state.Trail;
                    cutoff = Math.BitIncrement(state.Profit + step);
                }
            }

            if (Work > mostWork || states.Count > MostStates || trail.Count > 8 * MostStates
                || stop.IsCancellationRequested)
            {
                return false;
            }

            if (inside < 0 && outside == items.Length)
            {
                break;
            }

            bool adds = inside < 0 || (outside < items.Length && outside - breakItem <= breakItem - 1 - inside);
            int item = adds ? outside++ : inside--;
            if (MayChange(item, cutoff))
            {
                Extend(item, inside, outside, cutoff);
            }
        }

        best = bestTrail is int last ? PointOf(last) : null;
        return true;
    }

    /// <summary>The LP's bound falls by an item's reduced profit if it is not as the greedy solution has it.</summary>
    private bool MayChange(int item, double cutoff) =>
        Bound - Math.Abs(items[item].Profit - (RateOf(breakItem) * items[item].Weight)) >= cutoff;

    private double RateOf(int item) => item < items.Length ? items[item].Profit / items[item].Weight : 0;

    /// <summary>
    /// Room can be filled at no more than the next rate outside, and an excess costs the last rate inside.
    /// </summary>
    private double Reach(State state, int inside, int outside)
    {
        double room = capacity - state.Weight;
        double gain = room >= 0 ? room * RateOf(outside) : inside < 0 ? double.NegativeInfinity : room * RateOf(inside);
        return state.Profit + gain + (1e-12 * Math.Abs(state.Profit));
    }

    /// <summary>
    /// Merges the states with their copies in which one more item is changed. Both are sorted by weight.
    /// </summary>
    private void Extend(int item, int inside, int outside, double cutoff)
    {
        int sign = item >= breakItem ? 1 : -1, same = 0, changed = 0;
        double weight = sign * items[item].Weight, profit = sign * items[item].Profit, most = double.NegativeInfinity;
        merged.Clear();
        while (same < states.Count || changed < states.Count)
        {
            bool changes = same == states.Count
                || (changed < states.Count && states[changed].Weight + weight < states[same].Weight);
            State next = changes ? states[changed++] : states[same++];
            next = changes ? next with { Weight = next.Weight + weight, Profit = next.Profit + profit } : next;
            if (next.Profit > most)
            {
                most = next.Profit;
                if (Reach(next, inside, outside) >= cutoff)
                {
                    merged.Add(changes ? next with { Trail = trail.Count } : next);
                    if (changes)
                    {
                        trail.Add((item, next.Trail));
                    }
                }
            }
        }

        Work += 50 + (12.0 * states.Count);
        (states, merged) = (merged, states);
    }

    private double[] PointOf(int last)
    {
        double[] point = [.. start];
        for (int item = 0; item < breakItem; item++)
        {
            Flip(item);
        }

        for (int link = last; link >= 0; link = trail[link].Before)
        {
            Flip(trail[link].Item);
        }

        return point;

        void Flip(int item) => point[items[item].Variable] = 1 - point[items[item].Variable];
    }

    private readonly record struct State(double Weight, double Profit, int Trail);
}
