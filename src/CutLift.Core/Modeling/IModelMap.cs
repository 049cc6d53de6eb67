namespace CutLift.Modeling;

/// <summary>A model that stands for an outer one, and the way between the points of the two.</summary>
internal interface IModelMap
{
    Model Model { get; }

    /// <summary>The outer point for a point of <see cref="Model"/>: as feasible, and as good.</summary>
    double[] Restore(IReadOnlyList<double> point);

    /// <summary>The point of <see cref="Model"/> for an outer point.</summary>
    double[] Project(IReadOnlyList<double> point);
}
