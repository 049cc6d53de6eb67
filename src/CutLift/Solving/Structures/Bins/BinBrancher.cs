using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Splits a subproblem in two by fixings, so that open nodes are parts. Without side rows the bins of a group can
/// trade places, and one child speaks for all of them: an item is in the group's last bin, or in none of its bins.
/// </summary>
internal sealed class BinBrancher(BinModel model)
{
    private const double Whole = 1e-4;

    private bool MayTradePlaces => model.SideRows.Length == 0;

    /// <summary>The fixings of each child, the likelier one first; none if everything is decided.</summary>
    public Fixing[][] Branch(Subproblem left, List<Usage> solution) =>
        OnOpening(solution) ?? OnItem(left, solution) ?? OnIdleBin(left);

    private static double Fraction(double value) => Math.Abs(value - Math.Round(value));

    private Fixing[][]? OnOpening(List<Usage> solution)
    {
        (BinGroup? group, double opened) = solution.Where(usage => usage.Group.OpeningCost > 0)
            .GroupBy(usage => usage.Group, (group, usages) => (Group: group, Opened: usages.Sum(usage => usage.Share)))
            .Where(use => Fraction(use.Opened) > Whole && use.Opened < use.Group.Members.Count)
            .OrderByDescending(use => Fraction(use.Opened) * use.Group.OpeningCost).FirstOrDefault();
        if (group is null)
        {
            return null;
        }

        int[] openers = [.. group.Members.Select(k => model.Bins[k].Opener)];
        int fewer = (int)opened;
        return MayTradePlaces
            ? [Fix(openers[..(fewer + 1)], true), Fix(openers[fewer..], false)]
            : Both(openers[fewer]);
    }

    /// <summary>A large item that is split between groups; failing that, one whose patterns are split.</summary>
    private Fixing[][]? OnItem(Subproblem left, List<Usage> solution)
    {
        if (left.Groups.Count == 0)
        {
            return null;
        }

        (BinGroup group, int item) = solution.SelectMany(usage => usage.Items, (usage, item) => (usage, item))
            .GroupBy(use => (use.usage.Group, use.item), use => use.usage.Share)
            .OrderByDescending(shares => model.Bins[shares.Key.Group.First].SizeOf(shares.Key.item)
                * (Fraction(Math.Min(1, shares.Sum())) + (0.01 * shares.Max(Fraction)) + 1e-6))
            .Select(shares => shares.Key).FirstOrDefault((left.Groups[0], left.Groups[0].Free[0]));
        int[] columns = [.. group.Members.Select(k => model.Bins[k].Columns[item])];
        return MayTradePlaces ? [Fix([columns[^1]], true), Fix(columns, false)] : Both(columns[0]);
    }

    /// <summary>A side row may want a bin open though it is empty.</summary>
    private Fixing[][] OnIdleBin(Subproblem left) => !MayTradePlaces
        && Array.Find(model.Bins, bin => bin.Opener >= 0 && left.Fixings[bin.Opener] == Domain.Free) is Bin idle
        ? Both(idle.Opener)
        : [];

    private static Fixing[] Fix(int[] columns, bool one) => Array.ConvertAll(columns, j => new Fixing(j, one));

    private static Fixing[][] Both(int column) => [Fix([column], true), Fix([column], false)];
}
