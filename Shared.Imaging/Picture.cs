using Evenlight.Algorithms;

namespace Evenlight.Imaging;

/// <summary>The picture in a file, and what is needed to write a result in the same form.</summary>
/// <param name="Image">Upright, in linear light with the sRGB primaries.</param>
/// <param name="BitDepth">8, or 16 for a file with more than 8 bits a sample.</param>
/// <param name="IsGrey">Whether the file has one channel, which all three planes then repeat.</param>
public sealed record Picture(LinearImage Image, int BitDepth, bool IsGrey);
