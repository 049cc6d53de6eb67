using CutLift.Modeling;
using CutLift.Recovery;

namespace CutLift.Tests.Recovery;

public class RecoveryPropertyTests
{
    public static TheoryData<Role> Roles => [.. Enum.GetValues<Role>()];

    [Theory]
    [MemberData(nameof(Roles))]
    public void Recovery_keeps_the_feasible_points_and_their_values(Role role) => Seeded.ForAll(30, random =>
    {
        var hidden = new HiddenCone(random, role, random.Next(3) == 0 ? Numbers.Decimals : Numbers.SmallIntegers);
        (Model original, RecoveredModel recovered) = (hidden.Model, ConeRecovery.Run(hidden.Model));
        bool replaced = recovered.Model.Variables.Count == HiddenCone.Binaries;
        foreach (double[] point in Enumeration.Cube(HiddenCone.Binaries))
        {
            double[][] completions = [.. hidden.Completions(point)];
            foreach (double[] full in completions)
            {
                double[] projected = recovered.Project(full);
                Assert.Empty(Checker.Check(recovered.Model, projected));
                Assert.Empty(Checker.Check(original, recovered.Restore(projected)));
                Assert.Equal(original.Objective.ValueAt(full), recovered.Model.Objective.ValueAt(projected), 1e-9);
            }

            if (replaced)
            {
                Assert.Equal(completions.Length > 0, Checker.Check(recovered.Model, point).Count == 0);
            }
        }

        if (!replaced)
        {
            Assert.Subset(recovered.Model.Rows.Select(row => row.Name).ToHashSet(), Nonlinear(original));
            Assert.NotEmpty(recovered.Notes);
        }

        Assert.True(replaced || role is not (Role.None or Role.SecondCone), string.Join("; ", recovered.Notes));
        Assert.False(replaced && role is Role.WholeValued or Role.Cost or Role.Reward or Role.OtherRow);
    });

    [Theory]
    [InlineData(Role.LowerBound)]
    [InlineData(Role.WholeValued)]
    [InlineData(Role.Cost)]
    [InlineData(Role.OtherRow)]
    public void A_helper_with_another_role_still_yields_the_row_underneath(Role role) => Seeded.ForAll(25, random =>
    {
        var hidden = new HiddenCone(random, role, Numbers.SmallIntegers);
        RecoveredModel recovered = ConeRecovery.Run(hidden.Model);
        Model model = recovered.Model;
        Row[] binary = [.. model.Rows.Where(row => row.Support().All(j => j < HiddenCone.Binaries))];
        foreach (double[] point in Enumeration.Cube(HiddenCone.Binaries).Where(_ => hidden.Row.Support().Length > 1))
        {
            Assert.Equal(
                Feasibility.Violation(model, hidden.Row, point) == 0,
                binary.All(row => Feasibility.Violation(model, row, point) == 0));
        }

        Assert.Subset(binary.ToHashSet(), recovered.ImpliedRows.ToHashSet());
    });

    [Fact]
    public void Rounding_neither_loses_a_point_nor_admits_one_the_checker_refuses() => Seeded.ForAll(250, random =>
    {
        var hidden = new HiddenCone(random, Role.None, (Numbers)random.Next(1, 4));
        RecoveredModel recovered = ConeRecovery.Run(hidden.Model);
        Model model = recovered.Model;
        Row[] binary = [.. model.Rows.Where(row => row.Support().All(j => j < HiddenCone.Binaries))];
        foreach (double[] point in Enumeration.Cube(HiddenCone.Binaries))
        {
            bool accepted = binary.All(row => Feasibility.Violation(model, row, point) == 0);
            bool feasible = hidden.Norm(point) <= hidden.Room(point) && hidden.Completions(point).Any()
                && Feasibility.Violation(model, hidden.Row, point) == 0;
            Assert.True(accepted || !feasible);
            if (accepted && model.Variables.Count == HiddenCone.Binaries)
            {
                Assert.Empty(Checker.Check(hidden.Model, recovered.Restore(point)));
            }
        }
    });

    private static HashSet<string> Nonlinear(Model model) =>
        [.. model.Rows.Where(row => row is not LinearRow).Select(row => row.Name)];
}
