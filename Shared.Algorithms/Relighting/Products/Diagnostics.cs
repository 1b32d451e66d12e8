using Evenlight.Algorithms.Comparing;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Algorithms.Relighting;

/// <summary>One labelled sheet of the maps that made a clean frame, in the order in which they arise. docs/relighting.md explains each.</summary>
internal sealed class Diagnostics
{
    private const int Columns = 4, Gap = 4, LabelHeight = 22;

    /// <summary>In pixels: the longer side of a panel, and the width that the longest label needs.</summary>
    private const int PanelSide = 480, LeastWidth = 180;

    /// <summary>A step that did not run leaves its panel black.</summary>
    private static readonly string[] Labels =
    [
        "SOURCE", "REFLECTANCE", "GROUND AND SKY", "TURNOVER", "DIFFERENCE", "TRUST", "LOOK-ALIKES", "CHROMAGENIC FIT", "FULL SIZE", "BASE LAYER", "FINE LAYER", "CLEAN",
    ];

    private readonly Dictionary<string, LinearImage> panels = [];

    /// <summary>Copies a map that runs from 0 to 1.</summary>
    public void Add(string label, Plane shares)
    {
        Plane grey = shares.Map(Srgb.Decode);
        panels[label] = new(grey, grey, grey);
    }

    /// <summary>Copies a log image, by default as a light on a grey card.</summary>
    public void Add(string label, Opponent logs, float white = LightPictures.Neutral)
    {
        using var workspace = new Workspace();
        panels[label] = LinearImage.From(c => logs.Channel(c, workspace).Map(log => white * MathF.Exp(log)));
    }

    /// <param name="lit">The frame that was relit with this.</param>
    /// <param name="clean">Its clean frame, with whatever was done to that last.</param>
    public Raster Sheet(LitFrame lit, Raster clean)
    {
        using var workspace = new Workspace();
        (Comparison frame, Scenery scene) = (lit.Comparison, lit.Backdrop.Scene);
        Add("SOURCE", frame.Source, 1);
        Add("REFLECTANCE", scene.Logs, 1);
        panels["GROUND AND SKY"] = LinearImage.From(c => (c == 2 ? frame.Seen : frame.Ground).Map(Srgb.Decode));
        Add("TURNOVER", scene.Turnover);
        Add("DIFFERENCE", frame.Graded.Less(scene.Logs, workspace));
        panels["CLEAN"] = clean.ToLinear();

        float scale = (float)PanelSide / Math.Max(frame.Seen.Width, frame.Seen.Height);
        int width = Math.Max((int)(scale * frame.Seen.Width), 1), height = Math.Max((int)(scale * frame.Seen.Height), 1);
        int across = Math.Max(width, LeastWidth) + Gap, down = LabelHeight + height + Gap;
        var sheet = new LinearImage((Columns * across) - Gap, (Labels.Length / Columns * down) - Gap);
        foreach ((int i, string label) in Labels.Index())
        {
            (int left, int top) = (i % Columns * across, i / Columns * down);
            Lettering.Label(sheet, label, left, top, LabelHeight, opacity: 0);
            if (panels.TryGetValue(label, out LinearImage? picture))
            {
                sheet.Paste(picture.Resized(width, height), left, top + LabelHeight);
            }
        }

        return Raster.From(sheet);
    }
}
