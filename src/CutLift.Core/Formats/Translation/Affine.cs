using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary><c>a·x + Constant</c>: one member of a cone as CBF and MPS state it.</summary>
internal readonly record struct Affine(Term[] Terms, double Constant = 0)
{
    public static Affine Of(int variable, double coefficient = 1) => new([new Term(variable, coefficient)]);

    /// <summary>The entry <c>d·x − h</c> of a norm.</summary>
    public static Affine Of(NormEntry entry) => new(entry.Terms, -entry.Offset);

    /// <summary><c>side − a·x</c>.</summary>
    public static Affine Slack(Term[] terms, double side) => new(new Affine(terms).Times(-1).Terms, side);

    /// <summary>The cone <c>‖(m2, m3, …)‖ ≤ m1</c>.</summary>
    public static ConeRow Cone(string? name, Affine[] members) => new(
        name,
        members[0].Times(-1).Terms,
        1,
        members.Skip(1).Select(member => new NormEntry(member.Terms, 0 - member.Constant)),
        members[0].Constant);

    /// <summary>The cone <c>‖y‖² ≤ 2uv</c> with <c>u, v ≥ 0</c>, as <c>‖(y, y, u − v)‖ ≤ u + v</c>.</summary>
    public static ConeRow RotatedCone(string? name, Affine[] members)
    {
        (Affine u, Affine v, Affine[] y) = (members[0], members[1], members[2..]);
        return Cone(name, [u.Plus(v), .. y, .. y, u.Plus(v.Times(-1))]);
    }

    /// <summary>Whether the cone's scale can be multiplied into its norm without rounding anything.</summary>
    public static bool ScalesExactly(ConeRow cone) => cone.Norm.All(entry => entry.Terms
        .Select(term => term.Coefficient).Append(entry.Offset)
        .All(number => Math.FusedMultiplyAdd(cone.Scale, number, -(cone.Scale * number)) == 0));

    public Affine Times(double factor) => new(
        Array.ConvertAll(Terms, term => term with { Coefficient = factor * term.Coefficient }), factor * Constant);

    public Affine Plus(Affine other) => new([.. Terms, .. other.Terms], Constant + other.Constant);
}
