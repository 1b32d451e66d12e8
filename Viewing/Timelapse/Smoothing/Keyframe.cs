using Evenlight.Algorithms;
using Evenlight.Algorithms.Numerics;
using Evenlight.Algorithms.Pixels;
using static Evenlight.Algorithms.Pixels.Lanes;

namespace Evenlight.Viewing;

/// <summary>How the scene usually looks around one moment of a film.</summary>
/// <param name="Mean">Of the frames, at full size and with <see cref="Cells.Pedestal"/>. Only its sky is shown.</param>
/// <param name="Usual">The median of the frames under their mean light, in which no passing thing leaves a ghost.</param>
/// <param name="Matte">At full size: 1 on the <see cref="Sky"/>.</param>
/// <param name="SkyCells">The same in cells.</param>
internal sealed record Keyframe(Plane[] Mean, Cells Usual, Plane Matte, Plane SkyCells)
{
    /// <summary>Takes in the frames around a moment, one at a time.</summary>
    public sealed class Sum
    {
        private const float LightBlur = 10;

        private readonly List<Cells> frames = [];
        private Plane[] sums = [];
        private float total;

        public void Add(Raster picture, Cells cells, float weight)
        {
            if (weight <= 0)
            {
                return;
            }

            sums = sums.Length > 0 ? sums : [new(picture.Width, picture.Height), new(picture.Width, picture.Height), new(picture.Width, picture.Height)];
            Cores.All.For(3, c =>
            {
                using var workspace = new Workspace();
                Plane values = Cells.Values(picture, c, workspace);
                sums[c].Fill(i => MulAdd(values.At(i), All(weight), sums[c].At(i)));
            });
            total += weight;
            frames.Add(cells);
        }

        /// <summary>Null if it was given no frame.</summary>
        public Keyframe? Finish()
        {
            if (frames.Count == 0)
            {
                return null;
            }

            (int width, int height) = (frames[0][0].Width, frames[0][0].Height);
            Array.ForEach(sums, sum => sum.Fill(i => sum.At(i) / total));
            var mean = Cells.By(c => Resample.Resize(sums[c], width, height).Map(MathF.Log));
            Plane matte = Sky.In(sums, mean), sky = Resample.Resize(matte, width, height), ground = sky.Map(share => 1 - share);
            Cells[] relit = [.. frames.InParallel(frames.Count, Cores.All, frame => frame + LightFit.Spread(mean - frame, ground, LightBlur))];
            float[] values = new float[relit.Length];
            var usual = Cells.By(c => Plane.From(width, height, (x, y) =>
            {
                for (int i = 0; i < relit.Length; i++)
                {
                    values[i] = relit[i][c][x, y];
                }

                return float.Lerp(Quantile.Median(values), mean[c][x, y], sky[x, y]);
            }));
            return new(sums, usual, matte, sky);
        }
    }
}
