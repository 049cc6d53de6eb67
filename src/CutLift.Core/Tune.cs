using System.Globalization;

namespace CutLift;

internal static class Tune
{
    public static int Int(string name, int value) => (int)Real(name, value);

    public static double Real(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is string text ? double.Parse(text, CultureInfo.InvariantCulture) : value;
}
