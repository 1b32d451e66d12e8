using Evenlight.Algorithms;
using Evenlight.Algorithms.Pixels;

namespace Evenlight.Cli;

/// <summary>Sets frames beside their clean versions.</summary>
internal static class BeforeAndAfter
{
    private const int Gap = 8;

    /// <summary>One row for each pair. All pictures have one size.</summary>
    public static LinearImage Compose(IReadOnlyList<(LinearImage Before, LinearImage After)> pairs)
    {
        int width = pairs[0].Before.Width, height = pairs[0].Before.Height;
        var sheet = LinearImage.From(_ => Plane.From((2 * width) + Gap, (pairs.Count * (height + Gap)) - Gap, (_, _) => 1));
        for (int row = 0; row < pairs.Count; row++)
        {
            Place(sheet, pairs[row].Before, "BEFORE", 0, row * (height + Gap));
            Place(sheet, pairs[row].After, "AFTER", width + Gap, row * (height + Gap));
        }

        return sheet;
    }

    private static void Place(LinearImage sheet, LinearImage picture, string label, int left, int top)
    {
        sheet.Paste(picture, left, top);
        int labelHeight = picture.Height / 13, margin = labelHeight / 3;
        Lettering.Label(sheet, label, left + margin, top + picture.Height - labelHeight - margin, labelHeight, opacity: 0.93f);
    }
}
