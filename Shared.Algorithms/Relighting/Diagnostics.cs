namespace Evenlight.Algorithms;

/// <summary>One labelled sheet of the maps that made a clean frame, in the order in which they arise. docs/relighting.md explains each.</summary>
internal static class Diagnostics
{
    private const int Columns = 4, Gap = 4, LabelHeight = 22;

    /// <summary>In pixels: the longer side of a panel, and the width that the longest label needs.</summary>
    private const int PanelSide = 480, LeastWidth = 160;

    public static Raster Sheet(Backdrop backdrop, Illumination light)
    {
        using var workspace = new Workspace();
        (Comparison frame, Verdict verdict) = (light.Frame, light.Frame.Verdict);
        (string Label, LinearImage Picture)[] panels =
        [
            ("SOURCE", Colours(frame.Source, 1)),
            ("REFLECTANCE", Colours(backdrop.Logs, 1)),
            ("GROUND AND SKY", LinearImage.From(c => c == 2 ? frame.Seen.Map(Srgb.Decode) : frame.Ground.Map(Srgb.Decode))),
            ("TURNOVER", Shares(backdrop.Turnover)),
            ("GRADED", Colours(frame.Graded, 1)),
            ("DIFFERENCE", Colours(Less(frame.Graded, backdrop.Logs), LightPictures.Neutral)),
            ("TRUST", Shares(verdict.Trust)),
            ("GUESS", Colours(verdict.Guess, LightPictures.Neutral)),
            ("CHANGE", Shares(verdict.Change)),
            ("RESTRAINT", Shares(light.Restraint)),
            ("LIGHT", Colours(light.Light, LightPictures.Neutral)),
            ("CLEAN", Colours(Less(frame.Graded, light.Light), 1)),
        ];

        float scale = (float)PanelSide / Math.Max(frame.Seen.Width, frame.Seen.Height);
        int width = Math.Max((int)(scale * frame.Seen.Width), 1), height = Math.Max((int)(scale * frame.Seen.Height), 1);
        int across = Math.Max(width, LeastWidth) + Gap, down = LabelHeight + height + Gap;
        var sheet = new LinearImage((Columns * across) - Gap, (panels.Length / Columns * down) - Gap);
        for (int i = 0; i < panels.Length; i++)
        {
            (int left, int top) = (i % Columns * across, i / Columns * down);
            Lettering.Label(sheet, panels[i].Label, left, top, LabelHeight, opacity: 0);
            sheet.Paste(panels[i].Picture.Resized(width, height), left, top + LabelHeight);
        }

        return Raster.From(sheet);

        LinearImage Colours(Opponent logs, float white) => LinearImage.From(c => logs.Channel(c, workspace).Map(log => white * MathF.Exp(log)));
    }

    private static Opponent Less(Opponent first, Opponent second) => Opponent.From(axis => first[axis].Combine(second[axis], (a, b) => a - b));

    private static LinearImage Shares(Plane shares)
    {
        Plane grey = shares.Map(Srgb.Decode);
        return new(grey, grey, grey);
    }
}
