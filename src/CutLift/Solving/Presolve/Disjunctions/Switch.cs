using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Disjunctions;

/// <summary>
/// A condition on binaries under which rows must hold. It is given by a binary that is 1 where it is on, or by a sum of
/// binaries that is 1 where it is off. The other form gets a helper when it is first asked for.
/// </summary>
internal sealed class Switch
{
    private readonly ExtendedModel extended;
    private readonly string name;
    private int? on;
    private Term[]? off;

    private Switch(ExtendedModel extended, string name, int? on, Term[]? off)
    {
        this.extended = extended;
        this.name = name;
        this.on = on;
        this.off = off;
    }

    /// <summary>Whether <see cref="On"/> needs no helper, and <see cref="Off"/> does.</summary>
    public bool IsGivenByOn { get; private init; }

    public int On => on ??= Complement("off", off!);

    public Term[] Off => off ??= [new Term(Complement("not", [new Term(on!.Value, 1)]), 1)];

    public static Switch Where(ExtendedModel extended, int binary) =>
        new(extended, extended.Model.Variables[binary].Name, binary, null) { IsGivenByOn = true };

    /// <param name="extended">The model.</param>
    /// <param name="name">What the name of a helper starts with.</param>
    /// <param name="binaries">At most one of them is ever 1.</param>
    public static Switch Unless(ExtendedModel extended, string name, params IEnumerable<int> binaries) =>
        new(extended, name, null, [.. binaries.Select(binary => new Term(binary, 1))]);

    private int Complement(string ending, Term[] sum)
    {
        int helper = extended.AddHelper($"{name}_{ending}", integral: true, 0, 1, point => 1 - Term.Dot(sum, point));
        extended.Add(new LinearRow($"{name}_{ending}", [.. sum, new Term(helper, 1)], 1, 1));
        return helper;
    }
}
