export { searchBlocks } from '../../formats/osm/pbf-block'
