namespace CutLift.Tests;

/// <summary>Runs a property on a fixed run of seeds, so that a failure names its seed and always repeats.</summary>
internal static class Seeded
{
    /// <summary>The environment variable that multiplies the number of cases, for a longer search for faults.</summary>
    private const string Multiplier = "CUTLIFT_TEST_ROUNDS";

    public static void ForAll(int cases, Action<Random> property)
    {
        int rounds = int.TryParse(Environment.GetEnvironmentVariable(Multiplier), out int given) ? given : 1;
        for (int seed = 0; seed < cases * rounds; seed++)
        {
            try
            {
                property(new Random(seed));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed}: {failure.Message}", failure);
            }
        }
    }
}
