using Evenlight.Algorithms.Pixels;
using Evenlight.Imaging;

namespace Evenlight.Viewing;

/// <summary>A film's title, at the top left, and its logo, at the bottom right.</summary>
internal sealed class Branding
{
    /// <summary>Of the film's shorter side: the margin, and the height of a line of the title.</summary>
    private const float Margin = 1 / 28f, Line = 1 / 16f;

    /// <summary>Of the film's width and height: the most that the logo takes.</summary>
    private const float LogoShare = 1 / 5f;

    /// <summary>In pixels: the smallest line that can be read.</summary>
    private const int LeastLine = 12;

    private readonly Sticker? title, logo;
    private readonly int margin;

    /// <exception cref="Algorithms.InputException">The logo cannot be read.</exception>
    public Branding(string? text, string? logoPath, int width, int height)
    {
        int side = Math.Min(width, height);
        margin = (int)(Margin * side);
        title = text is null ? null : TitlePlate.Of(text, Math.Max((int)(Line * side), LeastLine), width - (2 * margin), height / 2);
        logo = logoPath is null ? null : Sticker.Read(logoPath, Math.Max((int)(LogoShare * width), 1), Math.Max((int)(LogoShare * height), 1));
    }

    /// <summary>In place.</summary>
    public void Print(Raster picture)
    {
        title?.PutOn(picture, margin, margin);
        logo?.PutOn(picture, picture.Width - margin - logo.Width, picture.Height - margin - logo.Height);
    }
}
