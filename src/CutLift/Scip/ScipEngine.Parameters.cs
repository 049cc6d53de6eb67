using System.Globalization;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

// Setting parameters.
internal sealed partial class ScipEngine
{
    private const int SettingOff = 3;

    private enum ParameterType
    {
        Bool,
        Int,
        Long,
        Real,
        Char,
        String,
    }

    public void TurnOffHeuristics() => Check(SCIPsetHeuristics(scip, SettingOff, 1));

    public void TurnOffPresolving() => Check(SCIPsetPresolving(scip, SettingOff, 1));

    /// <summary>Also stops the separation of every constraint handler included so far, the cones' too.</summary>
    public void TurnOffSeparation() => Check(SCIPsetSeparating(scip, SettingOff, 1));

    public void Set(string name, double value) => Set(name, value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Sets a parameter of any type from text, as SCIP's own settings files write it.</summary>
    public void Set(string name, string text)
    {
        nint parameter = SCIPgetParam(scip, name);
        if (parameter == 0)
        {
            throw new OptionException($"SCIP has no parameter '{name}'.");
        }

        CultureInfo invariant = CultureInfo.InvariantCulture;
        var type = (ParameterType)SCIPparamGetType(parameter);
        int? code = type switch
        {
            ParameterType.Bool when text is "0" or "1" => SCIPsetBoolParam(scip, name, text == "1" ? 1u : 0),
            ParameterType.Bool when bool.TryParse(text, out bool on) => SCIPsetBoolParam(scip, name, on ? 1u : 0),
            ParameterType.Int when int.TryParse(text, invariant, out int whole) => SCIPsetIntParam(scip, name, whole),
            ParameterType.Long when long.TryParse(text, invariant, out long big) =>
                SCIPsetLongintParam(scip, name, big),
            ParameterType.Real when double.TryParse(text, NumberStyles.Float, invariant, out double real)
                && !double.IsNaN(real) => SCIPsetRealParam(scip, name, real),
            ParameterType.Char when text is [< (char)128 and char letter] => SCIPsetCharParam(scip, name, (byte)letter),
            ParameterType.String => SCIPsetStringParam(scip, name, text),
            _ => null,
        };
        if (code != Okay)
        {
            string cause = code is null ? $"It takes a value of type {type}." : ScipMessages.TakeError();
            throw new OptionException($"SCIP's parameter '{name}' cannot be '{text}'. {cause}");
        }
    }
}
