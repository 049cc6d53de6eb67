using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>What recovery made of a cluster.</summary>
/// <param name="Cluster">The rows and helpers of the original model.</param>
/// <param name="Recovered">The 0-1 rows, each with the name of the row that it came from.</param>
/// <param name="Pins">The free helpers, in the order in which they were eliminated.</param>
/// <param name="Obstacle">Why the rows stay, with the recovered ones only implied; null if they are replaced.</param>
internal sealed record Outcome(Cluster Cluster, List<Row> Recovered, List<Pin> Pins, string? Obstacle);
